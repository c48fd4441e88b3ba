export const readInput = () => source();
export const startupArgument = source();
export const version = source();
