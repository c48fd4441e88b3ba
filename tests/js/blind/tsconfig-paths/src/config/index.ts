export default { apiKey: source() as string, name: 'shop' } as const;
