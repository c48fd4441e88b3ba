function connect(options) {
  sink(options.host || 'localhost'); // tainted
  sink(options.port ?? 5432); // clean
  sink(options.auth?.user); // tainted
  sink(options.password?.() ?? ''); // tainted
  sink(options.host ? 'remote' : 'local'); // clean
}
connect({ host: source(), auth: { user: source() }, password: () => source() });

const settings = { theme: null, locale: '', banner: 'on' };
settings.theme ??= source();
settings.locale ||= 'en';
settings.banner &&= source();
sink(settings.theme); // tainted
sink(settings.locale); // clean
sink(settings.banner); // tainted

const groups = {};
(groups.admins ??= []).push(source());
sink(groups.admins); // tainted

const page = source();
sink(+page); // clean
sink(typeof page); // clean
sink(page === 'home'); // clean
sink(page && `/pages/${page}`); // tainted
