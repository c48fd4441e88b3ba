import { execSync } from 'child_process';
import fs from 'fs';
import validator from 'validator';

export default function badge(req, res) {
  const { query: { code, name = '', format, artwork } } = req;
  const shownName = validator.escape(name);

  switch (format) {
    case 'png':
    case 'eps':
      execSync(`convert badges/blank.svg badges/blank.${format}`); // safe: command-injection
      execSync(`qrencode -t ${format} -o badges/latest.${format} ${shownName}`); // flaw: command-injection
      return res.status(201).end();
    case 'artwork':
      res.setHeader('Content-Type', 'image/png');
      return res.send(fs.readFileSync('artwork/' + artwork)); // flaw: path-traversal
    case 'name':
      res.setHeader('Content-Type', 'text/html');
      return res.send(`<div class="badge">${shownName}</div>`); // safe: cross-site-scripting
    default:
      res.setHeader('Content-Type', 'text/html');
      return res.send(`<div class="badge" data-code="${code}">${shownName}</div>`); // flaw: cross-site-scripting
  }
}
