import express, { type Request, type Response } from 'express';
import { Workspace } from './workspace';
import { Notifier } from './notifier';

interface PushEvent {
  ref: string;
  repository: { name: string; statusUrl: string };
  commits: { id: string; message: string }[];
}

class BuildController {
  constructor(private readonly workspace: Workspace, private readonly notifier: Notifier) {}

  push = async (req: Request<object, unknown, PushEvent>, res: Response): Promise<void> => {
    const { ref, repository, commits } = req.body;
    this.workspace.checkout(ref.replace('refs/heads/', ''));
    this.workspace.record(commits[0]?.message ?? '');
    this.workspace.deepen(commits);
    await this.notifier.report(repository.statusUrl, repository.name);
    res.sendStatus(202);
  };

  run(req: Request, res: Response): void {
    this.workspace.task(req.params.task, req.query.filter as string);
    res.sendStatus(202);
  }

  artifact(req: Request, res: Response): void {
    if (req.query.archived) {
      res.download(`/srv/ci/archive/${req.params.name}`); // flaw: path-traversal
    } else {
      res.sendFile(req.params.name, { root: '/srv/ci/artifacts' }); // safe: path-traversal
    }
  }

  async clean(req: Request, res: Response): Promise<void> {
    await this.workspace.dropCache(String(req.query.key));
    res.sendStatus(204);
  }
}

const controller = new BuildController(new Workspace('/srv/ci/work'), new Notifier());
const app = express().use(express.json());
app.post('/hooks/push', controller.push);
app.post('/tasks/:task', controller.run.bind(controller));
app.get('/artifacts/:name', controller.artifact);
app.delete('/cache', (req, res) => controller.clean(req, res));
app.listen(7000);
