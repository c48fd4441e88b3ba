function Widget(label) {
  this.label = label;
}
Widget.prototype.render = function () {
  return '<span>' + this.label + '</span>';
};
function Button(label, kind) {
  Widget.call(this, label);
  this.kind = kind;
}
Button.prototype = Object.create(Widget.prototype);
Button.prototype.constructor = Button;
Button.prototype.className = function () {
  return 'btn-' + this.kind;
};
var custom = new Button(source(), 'primary');
var cancel = new Button('Cancel', 'link');
sink(custom.render()); // tainted
sink(custom.className()); // clean
sink(cancel.render()); // clean

var defaults = { region: source(), retries: 'three' };
var options = Object.create(defaults);
sink(options.region); // tainted
sink(options.retries); // clean

var Loggable = {
  describe: function () {
    return 'widget ' + this.label;
  },
};
Object.assign(Widget.prototype, Loggable);
sink(custom.describe()); // tainted

var orphan = { label: source() };
Object.setPrototypeOf(orphan, Widget.prototype);
sink(orphan.render()); // tainted

function Client(url) {
  if (!(this instanceof Client)) return new Client(url);
  this.url = url;
}
Client.prototype = { scheme: 'https', endpoint: function () { return this.url + '/v1'; } };
sink(Client(source()).endpoint()); // tainted
