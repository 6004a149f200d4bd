import * as z from 'zod/mini';
import { InputError } from '../engine/inputError.js';
import { TRACE_COLUMNS, TRACE_WIDTH } from '../engine/trace.js';
import { STATUSES, VERDICT_KINDS } from '../engine/types.js';
import type { Picture } from '../objective/picture.js';
import { singleStage } from '../protocol/outcome.js';
import type { FinishedRun, RunRequest } from '../protocol/run.js';
import { VERSION } from '../version.js';

const FORMAT = 'cglab-run';
const FORMAT_VERSION = 1;

/** A run with all that the panel shows of it: the content of a `.cgrun.json` file. */
export interface SavedRun extends FinishedRun {
  request: RunRequest;
  /** The trace. */
  rows: Float64Array;
  /** That of the final point, if it was drawn. */
  picture?: Picture;
}

/** JSON has no NaN or infinity: they are written by name. */
const real = z.union([
  z.number(),
  z.pipe(z.enum(['NaN', 'Infinity', '-Infinity']), z.transform(Number)),
]);
const location = z.optional(
  z.looseObject({ file: z.string(), line: z.number(), column: z.number() }),
);
const settings = z.looseObject({
  maxIterations: z.optional(real),
  maxEvaluations: z.optional(real),
  timeout: z.optional(real),
});
const point = z.pipe(
  z.array(real),
  z.transform((x) => Float64Array.from(x)),
);
const bytes = z.pipe(
  z.base64(),
  z.transform((text) => new Uint8Array(Buffer.from(text, 'base64'))),
);
const counts = {
  iterations: z.number(),
  functionEvaluations: z.number(),
  gradientEvaluations: z.number(),
};
const checks = z.array(
  z.looseObject({
    id: z.string(),
    checked: z.number(),
    violations: z.number(),
    worst: z.nullable(real),
  }),
);

// Loose objects keep the fields that are not named here.
const savedRunSchema = z.object({
  request: z.looseObject({
    target: z.discriminatedUnion('kind', [
      z.looseObject({ kind: z.literal('file'), path: z.string() }),
      z.looseObject({ kind: z.literal('expression'), text: z.string() }),
      z.looseObject({ kind: z.literal('problem'), id: z.string() }),
    ]),
    settings,
  }),
  setup: z.optional(
    z.looseObject({
      kind: z.enum(['objective', 'system']),
      name: z.string(),
      n: z.number(),
      start: z.array(z.number()),
      files: z.array(z.string()),
      method: z.looseObject({
        id: z.string(),
        tex: z.string(),
        notes: z.array(z.string()),
        parameters: z.array(
          z.looseObject({ name: z.string(), min: z.optional(real), max: z.optional(real) }),
        ),
      }),
      settings,
      location,
    }),
  ),
  result: z.looseObject({
    status: z.enum(STATUSES),
    message: z.string(),
    location,
    x: point,
    f: real,
    gradientNorm: real,
    negativeCurvature: z.optional(real),
    ...counts,
    seconds: z.number(),
    method: z.string(),
    warnings: z.array(z.looseObject({ message: z.string(), location })),
    checks,
    // The first release wrote none of these.
    measures: z.optional(z.record(z.string(), real)),
    standardErrors: z.optional(z.array(z.nullable(real))),
    correlations: z.optional(
      z.array(z.looseObject({ variables: z.array(z.string()), value: real })),
    ),
    activeBounds: z.optional(
      z.array(z.looseObject({ index: z.number(), side: z.enum(['lower', 'upper', 'fixed']) })),
    ),
    minima: z.optional(z.array(z.looseObject({ f: real, x: point, count: z.number() }))),
    verdict: z.optional(
      z.looseObject({
        kind: z.enum(VERDICT_KINDS),
        message: z.string(),
        digits: z.nullable(real),
        variables: z.array(z.string()),
        witness: z.optional(z.looseObject({ x: point, f: real })),
      }),
    ),
    stages: z.optional(
      z.array(
        z.looseObject({
          method: z.string(),
          ...counts,
          reason: z.optional(z.string()),
          settings: z.optional(settings),
          checks: z.optional(checks),
        }),
      ),
    ),
  }),
  picture: z.optional(
    z.looseObject({
      layers: z.array(
        z.looseObject({ kind: z.enum(['points', 'line', 'links']), label: z.string(), xy: point }),
      ),
      axes: z.optional(
        z.looseObject({
          xLabel: z.optional(z.string()),
          yLabel: z.optional(z.string()),
          yRange: z.optional(z.tuple([real, real])),
        }),
      ),
      images: z.array(z.looseObject({ label: z.string(), width: z.int(), greys: bytes })),
    }),
  ),
  /** By column name, so that a file outlives changes to the set of columns. */
  trace: z.record(z.string(), z.array(real)),
});

export function formatSavedRun({ request, setup, result, rows, picture }: SavedRun): string {
  const column = (index: number): number[] =>
    Array.from({ length: rows.length / TRACE_WIDTH }, (_, row) => rows[row * TRACE_WIDTH + index]);
  const file = {
    format: FORMAT,
    version: FORMAT_VERSION,
    cglab: VERSION,
    // The unsaved text of other open files is not this run's to publish.
    request: { ...request, unsaved: undefined },
    setup,
    result,
    picture,
    trace: Object.fromEntries(TRACE_COLUMNS.map((name, index) => [name, column(index)])),
  };
  const plain = (_: string, value: unknown): unknown => {
    if (value instanceof Float64Array) return [...value];
    if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  };
  return `${JSON.stringify(file, plain)}\n`;
}

export function parseSavedRun(text: string, path: string): SavedRun {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file: path, line: 1, column: 1 });
  };
  let file: { format?: unknown; version?: unknown } | null = null;
  try {
    file = JSON.parse(text);
  } catch (error) {
    refuse(`This saved run is damaged: ${(error as Error).message}`);
  }
  if (file?.format !== FORMAT) refuse(`This is not a saved run: its "format" is not "${FORMAT}".`);
  if (file?.version !== FORMAT_VERSION) {
    refuse(
      `This run has format version ${JSON.stringify(file?.version)}, and CG Lab ${VERSION} reads version ${FORMAT_VERSION}. Update CG Lab.`,
    );
  }
  const parsed = savedRunSchema.safeParse(file);
  if (!parsed.success) {
    return refuse(
      `This saved run is damaged: "${parsed.error.issues[0].path.join('.')}" is missing or of the wrong type.`,
    );
  }

  const { trace, ...run } = parsed.data;
  const rowCount = trace.iteration?.length ?? 0;
  trace.stage ??= new Array<number>(rowCount).fill(0);
  const rows = new Float64Array(rowCount * TRACE_WIDTH).fill(NaN);
  TRACE_COLUMNS.forEach((name, index) => {
    const values: number[] | undefined = trace[name];
    if (values && values.length !== rowCount) {
      refuse(
        `This saved run is damaged: "trace.${name}" has ${values.length} values, not ${rowCount}.`,
      );
    }
    values?.forEach((value, row) => (rows[row * TRACE_WIDTH + index] = value));
  });
  const result = { ...run.result, stages: run.result.stages ?? singleStage(run.result) };
  return { ...run, result, rows } as unknown as SavedRun;
}
