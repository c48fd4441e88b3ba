async function* pages(query) {
  yield { items: [query], cursor: 'p2' };
  yield { items: ['tail'], cursor: null };
}
async function* items(query) {
  for await (const page of pages(query)) yield* page.items;
}
for await (const page of pages(source())) {
  sink(page.items); // tainted
  sink(page.cursor); // clean
}
async function toArray(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}
sink(await toArray(items(source()))); // tainted
sink(await toArray(items('featured'))); // clean
sink((await items(source()).next()).value); // tainted

class Playlist {
  constructor(...tracks) {
    this.tracks = tracks;
  }
  [Symbol.iterator]() {
    let index = 0;
    return {
      next: () => ({ done: index >= this.tracks.length, value: this.tracks[index++] }),
    };
  }
}
const [opener] = new Playlist(source(), 'outro');
sink(opener); // tainted
for (const track of new Playlist('intro', 'outro')) {
  sink(track); // clean
}

const stream = {
  chunk: source(),
  async *[Symbol.asyncIterator]() {
    yield this.chunk;
    throw new Error('stream closed');
  },
};
try {
  for await (const chunk of stream) {
    sink(chunk); // tainted
  }
} catch (err) {
  sink(err.message); // clean
}
for await (const value of [Promise.resolve(source())]) {
  sink(value); // tainted
}
