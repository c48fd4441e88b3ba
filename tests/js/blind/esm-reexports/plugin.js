export const name = 'reporter';
export default (report) => {
  sink(report); // tainted
};
