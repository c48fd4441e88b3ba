const UNIT_NAME = /^[a-z][a-z0-9-]{0,40}$/;
const REGIONS = new Set(['eu-west', 'us-east', 'ap-south']);

function assertMatches(label, pattern, value) {
  if (typeof value !== 'string' || !pattern.test(value)) {
    throw new Error(`${label} is not valid`);
  }
}

function assertPresent(label, value) {
  if (typeof value !== 'string' || value.length === 0) {
    throw new Error(`${label} is required`);
  }
}

async function isKnownRegion(region) {
  return REGIONS.has(region);
}

function shellArg(value) {
  return "'" + String(value).replace(/'/g, "'\\''") + "'";
}

function quoted(value) {
  return '"' + String(value).replace(/"/g, '\\"') + '"';
}

function requireUnit(req, res, next) {
  if (!UNIT_NAME.test(req.params.unit)) {
    return res.status(400).json({ error: 'bad unit' });
  }
  next();
}

function auditUnit(req, res, next) {
  if (!UNIT_NAME.test(req.params.unit)) {
    res.set('X-Warning', 'unusual unit name');
  }
  next();
}

module.exports = { UNIT_NAME, assertMatches, assertPresent, isKnownRegion, shellArg, quoted, requireUnit, auditUnit };
