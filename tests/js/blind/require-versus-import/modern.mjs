export default source();
