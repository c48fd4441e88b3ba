const express = require('express');
const cookieParser = require('cookie-parser');
const appointments = require('./appointments');

const app = express();
app.use(cookieParser(), express.json());

app.param('doctor', (req, res, next, doctor) => {
  req.doctorCode = doctor.trim();
  next();
});

app.get('/doctors/:doctor/slots', appointments.slots);
app.get('/appointments', appointments.search);
app.post('/appointments', appointments.book);
app.get('/leaflet', appointments.leaflet);

app.get('/signed-in', (req, res) => {
  const target = req.query.next || req.cookies.lastPage;
  if (target === '/appointments') {
    return res.redirect(target); // safe: open-redirect
  }
  if (target && target.startsWith('/')) {
    return res.redirect(target); // flaw: open-redirect
  }
  return res.redirect('/');
});

app.use((req, res) => {
  res.status(404).send('<h1>No page at ' + decodeURIComponent(req.path) + '</h1>'); // flaw: cross-site-scripting
});

app.listen(3400);
