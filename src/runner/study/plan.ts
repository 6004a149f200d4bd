// Loads each method and problem once, so that a fault in the input stops a study before it starts.
import { dirname } from 'node:path';
import { InputError, type SourceLocation } from '../../engine/inputError.js';
import { findMethod } from '../../engine/methods/index.js';
import type { SolverSettings } from '../../engine/settings.js';
import type { ResolvedSettings } from '../../engine/types.js';
import { KINDS } from '../../objective/kinds.js';
import type { Notice } from '../../objective/types.js';
import { VERSION } from '../../version.js';
import { fingerprintOf } from '../../objective/fingerprint.js';
import { readText } from '../../objective/readText.js';
import { DEFAULT_SIZE, findProblem, problemSource } from '../../sources/collection/index.js';
import { isAuto, ownOptionsIn } from '../../protocol/autoSettings.js';
import type { RunRequest } from '../../protocol/run.js';
import type { Study, StudyMethod, StudyProblem } from '../../study/definition.js';
import { type Manifest, MANIFEST_VERSION } from '../../study/folder/manifest.js';
import {
  type Cell,
  type Instance,
  MAX_RUNS,
  requestFor,
  settingsFor,
  startLabel,
  startsOf,
} from '../../study/grid.js';
import { instanceKey } from '../../report/results/runKey.js';
import { twinsOf } from '../../study/rivals.js';
import type { Shard } from '../../study/shard.js';
import { JobAborted, type Runner } from '../runner.js';
import { DataVersions } from './dataVersions.js';

export interface PlannedRun extends Cell {
  request: RunRequest;
  /** Of the user's source when the study began. */
  fingerprint?: string;
  compilation?: string;
  hasManyStarts?: boolean;
}

export interface Plan {
  manifest: Manifest;
  runs: PlannedRun[];
  /** The problems' source files, with all that they import. */
  files: string[];
  data: DataVersions;
  /** About the methods' files, each once. */
  warnings: Notice[];
}

/** The study with the rivals that suit its subject, which only the loaded method can tell. */
export async function withRivals(
  given: Study,
  runner: Pick<Runner, 'run'>,
  signal?: AbortSignal,
): Promise<Study> {
  let study = { ...given, methods: given.methods.map(withFixedText) };
  const subject = study.methods.find(({ label }) => label === study.subject);
  if (!subject) return study;
  const input = { reference: subject.reference, settings: settingsFor(study, subject) };
  const { info, settings } = await placed(
    subject.location,
    runner.run('describeMethod', input, { signal }),
  );
  if (info.kind === 'equations' && study.forSystems) {
    const { rivals, ...parts } = study.forSystems;
    study = { ...study, ...parts, methods: [subject, ...rivals] };
  }
  const isOtherKind = ({ reference }: StudyMethod): boolean =>
    typeof reference === 'string' && findMethod(reference).kind !== info.kind;
  if (study.methods.some(isOtherKind))
    throw new InputError(
      `${subject.label} is a method for ${info.kind === 'equations' ? 'systems' : 'minimization'}, which these problems are not.`,
    );
  return { ...study, methods: [...study.methods, ...twinsOf(study, subject, settings)] };
}

export async function planStudy(
  study: Study,
  shard: Shard,
  runner: Runner,
  signal?: AbortSignal,
): Promise<Plan> {
  const sizesOf = (problem: StudyProblem): readonly (number | undefined)[] =>
    problem.sizes ?? study.sizes ?? [undefined];
  const total =
    study.methods.length *
    study.problems.reduce(
      (sum, problem) => sum + sizesOf(problem).length * startsOf(study, problem).length,
      0,
    );
  if (total > MAX_RUNS)
    throw new InputError(`This study has ${total} runs, and the limit is ${MAX_RUNS}.`);

  const methods = study.methods.map(withFixedText);
  const described: [string, Manifest['methods'][string]][] = [];
  const kinds = new Map<string, StudyMethod>();
  const notices: Notice[] = [];
  for (const method of methods) {
    const input = { reference: method.reference, settings: settingsFor(study, method) };
    if (study.methodKind) {
      // Without the study's settings, which the wrong kind of method would refuse first.
      const { info } = await runner.run('describeMethod', { ...input, settings: {} }, { signal });
      if (info.kind !== study.methodKind)
        throw new InputError(
          study.methodKind === 'equations'
            ? `${study.title} solves a system, but ${method.label} minimizes. Choose a method for systems: in a file, write lineSearch = "eq-min".`
            : `${study.title} minimizes a function, but ${method.label} is a method for systems. Choose one that minimizes.`,
        );
    }
    checkStaysAuto(method, input.settings);
    const { info, fingerprint, settings, warnings, ownParts } = await placed(
      method.location,
      runner.run('describeMethod', input, { signal }),
    );
    const { reference, twinOf } = method;
    const text = typeof reference === 'string' || twinOf ? undefined : reference.text;
    described.push([
      method.label,
      { fingerprint, settings: recorded(method, input.settings, settings), text, ownParts, twinOf },
    ]);
    notices.push(...warnings);
    kinds.set(info.kind, method);
  }
  if (kinds.size > 1)
    throw new InputError(
      'This study mixes methods that minimize with methods for systems. Split it in two.',
      kinds.get('equations')?.location,
    );

  const problems = new Map<string, string>();
  const compilations = new Map<string, string>();
  const data = new DataVersions(study.path ? dirname(study.path) : process.cwd());
  const files = new Set<string>();
  const instances = new Map<string, Instance>();
  const runs: PlannedRun[] = [];
  const refusals: InputError[] = [];
  for (const problem of study.problems) {
    if (problem.note) notices.push({ message: problem.note });
    for (const size of sizesOf(problem)) {
      for (const start of startsOf(study, problem)) {
        const request = requestFor(study, methods[0], problem, { n: size, start });
        const found = await placed(
          problem.location,
          examine(problem, request, kinds.has('equations'), runner, signal),
        ).catch((error: unknown) => {
          if (!isFaultOfGroupMember(error, problem)) throw error;
          refusals.push(error);
          const { message, location } = error;
          notices.push({ message: `${problem.label} is left out. ${message}`, location });
        });
        if (!found) continue;
        const instance = { problem: problem.label, n: found.n, start: startLabel(start) };
        problems.set(problem.label, withOverrides(found.fingerprint, problem));
        if (found.compilation) compilations.set(problem.label, found.compilation);
        for (const file of found.files ?? []) files.add(file);
        await data.check(problem.label, found.dataFiles);
        if (instances.has(instanceKey(instance))) continue;
        instances.set(instanceKey(instance), instance);
        for (const method of methods) {
          runs.push({
            ...instance,
            method: method.label,
            request: requestFor(study, method, problem, { n: found.n, start }),
            fingerprint: found.isLoaded ? found.fingerprint : undefined,
            compilation: found.compilation,
            hasManyStarts: found.hasManyStarts ?? (request.starts ?? 1) > 1,
          });
        }
      }
    }
  }
  if (runs.length === 0 && refusals.length > 0) throw refusals[0];
  const { title, paper, baseline, subject } = study;
  const grid = { methods: methods.map(({ label }) => label), instances: [...instances.values()] };
  const versions = {
    format: 'cglab-results',
    version: MANIFEST_VERSION,
    cglab: VERSION,
    node: process.versions.node,
  } as const;
  return {
    runs,
    files: [...files],
    data,
    warnings: [...new Map(notices.map((notice) => [JSON.stringify(notice), notice])).values()],
    manifest: {
      ...versions,
      title,
      paper,
      baseline,
      subject,
      settings: { ...study.settings },
      methods: Object.fromEntries(described),
      problems: Object.fromEntries(problems),
      compilations: Object.fromEntries(compilations),
      data: data.record,
      grid,
      shard,
    },
  };
}

/** One file that the user never named must not stop the study of a whole folder. */
function isFaultOfGroupMember(
  error: unknown,
  { isFromFolder, target }: StudyProblem,
): error is InputError {
  return (
    !!isFromFolder &&
    target.kind === 'file' &&
    error instanceof InputError &&
    error.location?.file === target.path
  );
}

/** Results folders hold it, so a problem with no overrides keeps the plain fingerprint. */
function withOverrides(fingerprint: string, { overrides }: StudyProblem): string {
  return overrides ? fingerprintOf(fingerprint + JSON.stringify(overrides)) : fingerprint;
}

/** A column headed auto must not hold the runs of another method. */
function checkStaysAuto({ reference, location }: StudyMethod, settings: SolverSettings): void {
  const own = isAuto(reference) ? ownOptionsIn(settings) : [];
  if (own.length === 0) return;
  throw new InputError(
    `auto chooses its own settings, so it takes no ${own.join(', ')}. Move that to the "options" of the other methods, or name a method.`,
    location,
  );
}

/** What decides a method's rows. A study that leaves out the verdict records nothing of it. */
function recorded(
  { reference }: StudyMethod,
  given: SolverSettings,
  resolved: ResolvedSettings,
): Record<string, unknown> {
  // With no tolerance, auto stops on the verdict and not on the default one.
  const { tolerance } = isAuto(reference) ? given : resolved;
  return JSON.parse(
    JSON.stringify({ ...resolved, tolerance, verdict: given.verdict || undefined }),
  );
}

/** An edit to a method's file in mid-study must not change the later runs. */
function withFixedText(method: StudyMethod): StudyMethod {
  const { reference } = method;
  return typeof reference === 'string'
    ? method
    : { ...method, reference: { ...reference, text: reference.text ?? readText(reference.path) } };
}

async function examine(
  { target, label, overrides }: StudyProblem,
  request: RunRequest,
  solvesSystems: boolean,
  runner: Runner,
  signal?: AbortSignal,
): Promise<{
  n?: number;
  fingerprint: string;
  compilation?: string;
  isLoaded?: boolean;
  hasManyStarts?: boolean;
  files?: string[];
  dataFiles?: string[];
}> {
  if (target.kind === 'problem') {
    const problem = findProblem(target.id);
    const n = request.n ?? DEFAULT_SIZE;
    if ((problem.kind === 'system') !== solvesSystems)
      throw new InputError(
        `${label} is ${KINDS[problem.kind].description}, which these methods are not for.`,
      );
    checkFits(label, n, problem.block, request.start);
    if (overrides || (request.shapedStart ?? request.startFormula) !== undefined)
      await runner.run('prepare', { ...request, n }, { signal });
    return { n, fingerprint: fingerprintOf(problemSource(problem)) };
  }
  try {
    const { n, fingerprint, compilation, files, dataFiles, starts } = await runner.run(
      'prepare',
      request,
      {
        signal,
      },
    );
    return {
      n,
      fingerprint,
      compilation,
      files,
      dataFiles,
      isLoaded: true,
      hasManyStarts: !!starts,
    };
  } catch (error) {
    if (!(error instanceof JobAborted) || error.status === 'cancelled') throw error;
    // It hangs or crashes at its first call, which makes failed rows and not a failed study.
    return {
      n: request.n,
      fingerprint: fingerprintOf(target.kind === 'file' ? readText(target.path) : target.text),
    };
  }
}

function checkFits(label: string, n: number, block: number, start: RunRequest['start']): void {
  if (!Number.isInteger(n) || n < block)
    throw new InputError(
      `${label} needs a whole number of at least ${block} variables, but n is ${n}.`,
    );
  if (start && start.length > n)
    throw new InputError(`A start point of ${label} has ${start.length} values, but n is ${n}.`);
}

/** Gives a fault that has no place the place of its entry in the study file. */
async function placed<T>(location: SourceLocation | undefined, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.message,
      error.location && error.location.file !== 'expression' ? error.location : location,
    );
  }
}
