var express = require('express');
var sqlite3 = require('sqlite3').verbose();
var childProcess = require('child_process');
var fs = require('fs');
var shellescape = require('shell-escape');
var Diagnostics = require('./diagnostics');

var app = express();
var db = new sqlite3.Database('/etc/gateway/settings.db');
var diagnostics = new Diagnostics('br-lan');

app.use(express.urlencoded({ extended: false }));

app.post('/login', function (req, res) {
  var sql = "SELECT id FROM admins WHERE name = '" + req.body.user + "'";
  sql += ' AND pin = ?';
  db.get(sql, [req.body.pin], function (err, row) { // flaw: sql-injection
    if (err || !row) {
      return res.status(401).send('Unknown user ' + req.body.user); // flaw: cross-site-scripting
    }
    db.run('UPDATE admins SET agent = ? WHERE id = ' + row.id, req.get('user-agent')); // safe: sql-injection
    res.send('<p>Signed in as administrator ' + row.id + '</p>'); // safe: cross-site-scripting
  });
});

app.post('/leases', function (req, res) {
  db.serialize(function () {
    req.body.macs.split(',').forEach(function (mac) {
      db.run("DELETE FROM leases WHERE mac = '".concat(mac, "'")); // flaw: sql-injection
    });
  });
  res.sendStatus(204);
});

app.post('/wifi', function (req, res) {
  var command = shellescape(['uci', 'set', 'wireless.main.ssid=' + req.body.ssid]);
  childProcess.execSync(command); // safe: command-injection
  var channel = req.body.channel;
  if (channel !== '1' && channel !== '6' && channel !== '11') {
    channel = 'auto';
  }
  childProcess.execSync('uci set wireless.radio.channel=' + channel); // safe: command-injection
  res.sendStatus(204);
});

app.get('/ping', function (req, res) {
  diagnostics.ping(req.query.host, function (err) {
    res.json({ reachable: !err });
  });
});

app.post('/capture', function (req, res) {
  diagnostics.emit('capture', { filter: req.body.filter, packets: 100 });
  res.sendStatus(202);
});

app.get('/logs', function (req, res, next) {
  fs.readdir('/var/log/' + req.query.service, function (err, names) { // flaw: path-traversal
    if (err) return next(err);
    res.json(names);
  });
});

app.listen(8080);
