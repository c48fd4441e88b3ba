import axios from 'axios';

export class Notifier {
  readonly #chat = axios.create({ baseURL: 'https://chat.example.com' });

  async report(statusUrl: string, project: string): Promise<void> {
    await axios({ method: 'post', url: statusUrl, data: { state: 'pending' } }); // flaw: request-forgery
    await this.#chat.post(`/rooms/${encodeURIComponent(project)}/messages`, { text: 'Build started' }); // safe: request-forgery
  }
}
