sink(Object.keys(Object.fromEntries([[source(), 1]]))); // tainted
sink(Object.keys(Object.fromEntries([['name', source()]]))); // clean
