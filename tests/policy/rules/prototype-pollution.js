const settings = { mail: {}, theme: {} };
function set(object, path, value) {
  const keys = path.split(".");
  const last = keys.pop();
  for (const key of keys) object = object[key];
  object[last] = value; // flaw: prototype-pollution
}
require("express")().post("/", (req) => {
  const { group, name, value } = req.body;
  settings[group][name] = value; // flaw: prototype-pollution
  set({}, name, value);
  settings.mail[name] = value; // safe: prototype-pollution
  new Map().set(group, { [name]: value }); // safe: prototype-pollution
  if (["mail", "theme"].includes(group)) settings[group][name] = "on"; // safe: prototype-pollution
});
