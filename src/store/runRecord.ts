/** run.json: where a run stands. Free of Node, so that the app can share its type. */
import * as z from 'zod/mini';

export const RUN_FORMAT = 1;

export const runRecordSchema = z.looseObject({
  format: z.number(),
  version: z.string(),
  status: z.enum(['running', 'finished', 'stopped', 'failed']),
  step: z.number(),
  time: z.number(),
  stages_per_step: z.number(),
  kernels: z.string(),
  threads: z.number(),
  ranks: z.number(),
  /** The instruction set of the kernels. */
  simd: z.optional(z.string()),
  end: z.optional(z.number()),
  /** Why the run stopped or failed. */
  reason: z.optional(z.enum(['signal', 'request', 'wall_clock', 'blow_up', 'error'])),
  message: z.optional(z.string()),
  warnings: z.optional(z.array(z.string())),
  /** Summed over the run and its resumes. */
  wall_seconds: z.optional(z.number()),
  /** Of rank 0. */
  peak_memory_bytes: z.optional(z.number()),
  /** The code that computed the run, if it was not Whorl. */
  converted_from: z.optional(z.string()),
  seconds_left: z.optional(z.number()),
});

export type RunRecord = z.infer<typeof runRecordSchema>;
