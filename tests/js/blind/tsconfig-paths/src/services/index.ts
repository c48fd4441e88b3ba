export { UserService } from './user.service';
export type { User } from './user.service';
