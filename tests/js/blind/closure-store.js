function createTodoStore() {
  const todos = [];
  const listeners = [];
  return {
    add(title) {
      const todo = { title, state: 'open' };
      todos.push(todo);
      listeners.forEach((listener) => listener(todo));
    },
    subscribe: (listener) => listeners.push(listener),
    titles: () => todos.map((todo) => todo.title),
    states: () => todos.map((todo) => todo.state),
    first: () => todos[0],
  };
}
const inbox = createTodoStore();
const chores = createTodoStore();
inbox.subscribe((todo) => {
  sink(todo.title); // tainted
});
chores.subscribe((todo) => {
  sink(todo.title); // clean
});
inbox.add(source());
chores.add('Water the plants');
sink(inbox.titles()); // tainted
sink(inbox.first().title); // tainted
sink(inbox.states()); // clean
sink(chores.titles()); // clean

function createApp() {
  const stack = [];
  return {
    use(handler) {
      stack.push({ handler });
      return this;
    },
    handle(req) {
      let index = 0;
      const next = () => stack[index++]?.handler(req, next);
      next();
    },
  };
}
createApp()
  .use((req, next) => {
    req.user = req.headers.authorization.trim();
    next();
  })
  .use((req) => {
    sink(req.user); // tainted
    sink(req.method); // clean
  })
  .handle({ method: 'GET', headers: { authorization: source() } });
