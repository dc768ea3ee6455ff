import type { Command } from 'commander';

/** The app starts this in the background whenever runs are queued. */
export function registerQueue(program: Command): void {
  program
    .command('queue', { hidden: true })
    .description('start the runs of a queue as cores come free')
    .argument('<folder>', 'the queue')
    .action(async (folder: string) => {
      const [{ JobFolder }, { workThrough }] = await Promise.all([
        import('../../service/queue/jobs'),
        import('../../service/queue/worker'),
      ]);
      await workThrough(new JobFolder(folder));
    });
}
