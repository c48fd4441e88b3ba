const fetchProfile = async () => ({ bio: source(), plan: 'free' });
const fetchMotd = async () => 'Welcome';
const failing = async () => {
  throw new Error(source());
};

const [profile, motd] = await Promise.all([fetchProfile(), fetchMotd()]);
sink(profile.bio); // tainted
sink(profile.plan); // clean
sink(motd); // clean

const urls = await Promise.all([source(), 'b'].map(async (id) => `/items/${id}`));
sink(urls); // tainted

const timeout = new Promise((resolve) => setTimeout(resolve, 5, 'timed out'));
sink(await Promise.race([Promise.resolve(source()), timeout])); // tainted
sink(await Promise.any([failing(), fetchMotd()])); // clean

const [good, bad] = await Promise.allSettled([fetchProfile(), failing()]);
sink(good.value.bio); // tainted
sink(good.status); // clean
sink(bad.reason.message); // tainted

try {
  await Promise.all([fetchMotd(), failing()]);
} catch (err) {
  sink(err.message); // tainted
}
