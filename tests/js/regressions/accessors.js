// A setter whose key the analysis does not know.
const target = {};
Object.defineProperties(target, {
  name: {
    set(value) {
      sink(value); // tainted
    },
  },
});
Object.create(target).name = source();

// A setter that is reached with a key that the analysis does not know.
const settings = {
  set title(value) {
    sink(value); // tainted
  },
};
settings["TITLE".toLowerCase()] = source();
