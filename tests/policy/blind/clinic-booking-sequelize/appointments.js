const path = require('path');
const { QueryTypes, literal } = require('sequelize');
const { sequelize, Appointment } = require('./models');

exports.slots = async (req, res) => {
  const type = QueryTypes.SELECT;
  const free = await sequelize.query(`SELECT * FROM slots WHERE doctor = '${req.doctorCode}'`, { type }); // flaw: sql-injection
  const away = await sequelize.query('SELECT * FROM absences WHERE doctor = :code', { type, replacements: { code: req.doctorCode } }); // safe: sql-injection
  res.json({ free, away });
};

exports.search = async (req, res) => {
  const { patient, near } = req.query;
  const order = [];
  if (near) {
    order.push(literal(`abs(extract(epoch from "startsAt" - '${near}'))`)); // flaw: sql-injection
  }
  const rows = await Appointment.findAll({ where: { patient: String(patient) }, order }); // safe: sql-injection
  res.json(rows);
};

exports.book = async (req, res) => {
  const { patient, doctor, startsAt, calendar } = req.body;
  const booking = await Appointment.create({ patient, doctor, startsAt });
  await sequelize.query(`UPDATE patients SET visits = visits + 1 WHERE name = ${sequelize.escape(patient)}`); // safe: sql-injection
  if (calendar?.endpoint) {
    const endpoint = new URL('/events', calendar.endpoint);
    await fetch(endpoint, { method: 'POST', body: JSON.stringify(booking) }); // flaw: request-forgery
  }
  res.redirect(303, `/appointments/${booking.id}`); // safe: open-redirect
};

exports.leaflet = (req, res) => {
  const language = req.headers['accept-language']?.split(',')[0] ?? 'en';
  const file = path.basename(req.query.topic) + '.pdf';
  if (language === 'en') {
    res.sendFile(path.join(__dirname, 'leaflets', language, file)); // safe: path-traversal
  } else {
    res.sendFile(path.join(__dirname, 'leaflets', language, file)); // flaw: path-traversal
  }
};
