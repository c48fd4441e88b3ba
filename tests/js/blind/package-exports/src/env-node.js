export const locale = source();
export const platform = 'node';
