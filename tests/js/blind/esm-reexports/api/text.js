const upper = (value) => value.toUpperCase();
const size = (value) => value.length;
export { upper, size };
