export let currentUser = 'nobody';
export function login(name) {
  currentUser = name;
}
