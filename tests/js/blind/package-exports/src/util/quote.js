export const quote = (text) => `"${text}"`;
