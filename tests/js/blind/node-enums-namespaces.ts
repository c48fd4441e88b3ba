/* eslint-disable @typescript-eslint/no-namespace */
enum Field {
  Name = 'name',
  Role = 'role',
}
const enum Column {
  Id,
  Comment,
}

const profile: Record<Field, string> = { [Field.Name]: source(), [Field.Role]: 'viewer' };
sink(profile[Field.Name]); // tainted
sink(profile.name); // tainted
sink(profile[Field.Role]); // clean

const row = ['7', source()];
sink(row[Column.Id]); // clean
sink(row[Column.Comment]); // tainted

namespace Http {
  export let lastUrl = '';
  export const userAgent = 'client/1.0';
  export function get(url: string): void {
    lastUrl = url;
  }
  export namespace Headers {
    export const bearer = (token: string) => `Bearer ${token}`;
  }
}
namespace Http {
  export const describe = () => `GET ${Http.lastUrl}`;
}
import bearer = Http.Headers.bearer;

Http.get(source());
sink(Http.lastUrl); // tainted
sink(Http.describe()); // tainted
sink(Http.userAgent); // clean
sink(bearer(source())); // tainted
