const express = require('express');
const net = require('net');
const { exec } = require('child_process');
const { quote } = require('shell-quote');
const validator = require('validator');
const checks = require('./lib/checks');
const { UNIT_NAME, assertMatches, assertPresent, isKnownRegion, shellArg, quoted } = require('./lib/checks');

const app = express();
app.use(express.json());

const finish = (res) => (err) => res.json({ ok: !err });

app.get('/ping', (req, res) => {
  const { address } = req.query;
  if (net.isIP(address) === 0) return res.sendStatus(400);
  exec(`ping -c 1 ${address}`, finish(res)); // safe: command-injection
});

app.get('/trace', (req, res) => {
  const { address } = req.query;
  if (!/^\d{1,3}(\.\d{1,3}){3}/.test(address)) return res.sendStatus(400);
  exec(`traceroute ${address}`, finish(res)); // flaw: command-injection
});

app.get('/dns', (req, res) => {
  const domain = String(req.query.domain);
  const valid = validator.isFQDN(domain);
  if (valid === false) return res.sendStatus(400);
  exec(`dig +short ${domain}`, finish(res)); // safe: command-injection
});

app.get('/whois', (req, res) => {
  const domain = String(req.query.domain);
  if (!validator.isFQDN(domain)) {
    res.status(400);
  }
  exec(`whois ${domain}`, finish(res)); // flaw: command-injection
});

app.post('/units/:unit/restart', checks.requireUnit, (req, res) => {
  const { unit } = req.params;
  exec(`systemctl restart app-${unit}`, finish(res)); // safe: command-injection
});

app.post('/units/:unit/stop', checks.auditUnit, (req, res) => {
  const { unit } = req.params;
  exec(`systemctl stop app-${unit}`, finish(res)); // flaw: command-injection
});

app.get('/units/:unit/logs', checks.requireUnit, (req, res) => {
  exec(`journalctl -u app-${req.params.unit} --since "${req.query.since}"`, finish(res)); // flaw: command-injection
});

app.post('/deploy', (req, res) => {
  const { service, tag } = req.body;
  assertMatches('service', UNIT_NAME, service);
  assertPresent('tag', tag);
  exec(`docker stop ${service}`); // safe: command-injection
  exec(`docker pull registry.internal/app:${tag}`, finish(res)); // flaw: command-injection
});

app.post('/rollback', (req, res) => {
  const { service } = req.body;
  try {
    assertMatches('service', UNIT_NAME, service);
  } catch (err) {
    console.warn(err.message);
  }
  exec(`helm rollback ${service}`, finish(res)); // flaw: command-injection
});

app.post('/failover', async (req, res) => {
  if (!(await isKnownRegion(req.body.region))) return res.sendStatus(400);
  exec(`./bin/failover ${req.body.region}`, finish(res)); // safe: command-injection
});

app.post('/drain', async (req, res) => {
  if (!isKnownRegion(req.body.region)) return res.sendStatus(400);
  exec(`./bin/drain ${req.body.region}`, finish(res)); // flaw: command-injection
});

app.post('/announce', (req, res) => {
  const text = String(req.body.text);
  exec(`logger -- ${shellArg(text)}`); // safe: command-injection
  exec(`wall "Notice: ${shellArg(text)}"`); // flaw: command-injection
  exec(`notify-send -- ${quoted(text)}`); // flaw: command-injection
  exec(`echo ${JSON.stringify(text)} >> /var/log/notices`); // flaw: command-injection
  exec('grep -F -- ' + quote([text]) + ' /var/log/notices', finish(res)); // safe: command-injection
});

app.post('/snapshots', (req, res) => {
  const label = String(req.body.label).replace(/[^a-zA-Z0-9_]/g, '');
  const note = String(req.body.note).replace(/[;&|]/g, '');
  const owner = String(req.body.owner).replace(/[^a-z]/, '');
  exec(`zfs snapshot tank/data@${label}`); // safe: command-injection
  exec(`zfs set app:note=${note} tank/data`); // flaw: command-injection
  exec(`zfs set app:owner=${owner} tank/data`, finish(res)); // flaw: command-injection
});

app.get('/jobs/:id(\\d+)', (req, res) => {
  exec(`at -c ${req.params.id}`, finish(res)); // safe: command-injection
});

app.post('/power', (req, res) => {
  const { mode } = req.body;
  switch (mode) {
    case 'reboot':
    case 'suspend':
      exec(`systemctl ${mode}`, finish(res)); // safe: command-injection
      break;
    default:
      exec(`./bin/power ${mode}`, finish(res)); // flaw: command-injection
  }
});

app.post('/branches', (req, res) => {
  const branch = String(req.body.branch);
  if (branch.match(/^\w[\w/-]*$/m) === null) return res.sendStatus(400);
  exec(`git checkout ${branch}`, finish(res)); // flaw: command-injection
});

app.post('/tags', (req, res) => {
  const found = /^v(\d+\.\d+\.\d+)/.exec(req.body.tag);
  if (!found) return res.sendStatus(400);
  exec(`git tag release-${found[1]}`, finish(res)); // safe: command-injection
});

app.listen(3000);
