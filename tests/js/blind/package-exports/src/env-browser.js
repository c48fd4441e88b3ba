export const locale = 'en';
export const platform = source();
