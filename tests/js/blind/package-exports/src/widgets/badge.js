export default (text) => `<em>${text}</em>`;
