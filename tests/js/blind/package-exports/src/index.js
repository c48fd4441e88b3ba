import { quote } from '#util/quote';

export const productUrl = (id) => quote(`/products/${id}`);
