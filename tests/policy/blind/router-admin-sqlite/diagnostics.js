var EventEmitter = require('events');
var inherits = require('util').inherits;
var exec = require('child_process').exec;

function Diagnostics(device) {
  EventEmitter.call(this);
  this.device = device;
  this.on('capture', function (job) {
    exec('ip link set ' + device + ' promisc on'); // safe: command-injection
    exec('tcpdump -w /tmp/last.pcap -c ' + job.packets + ' ' + job.filter); // flaw: command-injection
  });
}
inherits(Diagnostics, EventEmitter);

Diagnostics.prototype.ping = function (host, callback) {
  exec('ping -c 2 -I ' + this.device + ' ' + host.replace(/;/g, ''), callback); // flaw: command-injection
};

module.exports = Diagnostics;
