const { Sequelize, DataTypes } = require('sequelize');

const sequelize = new Sequelize(process.env.DATABASE_URL);
const Appointment = sequelize.define('appointment', {
  patient: DataTypes.STRING,
  doctor: DataTypes.STRING,
  startsAt: DataTypes.DATE,
});

module.exports = { sequelize, Appointment };
