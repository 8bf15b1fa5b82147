import type { Choice, Communicator, Registry } from '@schwarzkit/core';
import { cutDomain, type CouplingOptions, type CouplingReport, type DomainSettings } from '@schwarzkit/coupling';
import { cellCount } from '@schwarzkit/mesh';
import { singleRank } from '@schwarzkit/parallel';
import { continuity } from '@schwarzkit/physics';
import { partitionCells } from '@schwarzkit/schwarz';
import { robinPlugin } from '@schwarzkit/transmission-robin';
import type { Case, Domain } from '../case/case.js';
import type { Models } from '../run/models.js';
import { underDomain } from '../run/places.js';
import type { CaseProgress } from '../run/progress.js';
import type { SolveSummary } from '../run/summary.js';
import type { Cutting, SolvingMethod } from '../solver/method.js';
import { methodFor, strategyFor, transmissionFor } from '../solver/resolve.js';
import { nameOf } from '../solver/settings.js';

/** Without `subdomains`, each gets about this many cells. */
const CELLS = 4000;

/** How one domain is solved as subdomains that are participants of their own, and the account of it. */
export class CutSolver {
  readonly partOf: Int32Array;
  /** The subdomains factorize as they first solve, so that is not timed apart. */
  readonly seconds = { assemble: 0, setup: 0, solve: 0 };
  private readonly subdomains: number;
  private readonly choices: Choice[];
  private report?: CouplingReport;
  private parameters?: readonly Choice[];

  private constructor(
    private readonly given: Case,
    private readonly domain: Domain,
    private readonly method: SolvingMethod & { readonly cutting: Cutting },
  ) {
    const { mesh, solver } = domain;
    const cells = cellCount(mesh);
    const even = Math.min(cells, 2 ** Math.max(1, Math.round(Math.log2(cells / CELLS))));
    const { subdomains = even, partition } = solver.settings;
    const parts = underDomain(domain, 'solver', () => partitionCells(mesh, { subdomains, partition }, singleRank()));
    [this.partOf, this.subdomains, this.choices] = [parts.partOf, parts.count, [...parts.choices]];
    if (solver.settings.subdomains === undefined) {
      this.choices.push({ what: 'subdomains', value: even, why: `about ${Math.round(cells / even)} cells each` });
    }
  }

  /** Undefined unless the domain's method is one that cuts it. */
  static of(given: Case, domain: Domain, registry: Registry): CutSolver | undefined {
    const method = methodFor(registry, domain.solver.settings.method);
    if ('attempts' in method || !method.cutting) return undefined;
    return new CutSolver(given, domain, { ...method, cutting: method.cutting });
  }

  /** The domain's settings, cut. `coupling` is the case's, and overrides what the solver says. */
  cut(
    whole: DomainSettings,
    models: Models,
    coupling: CouplingOptions & { communicator: Communicator; onProgress?: (progress: CaseProgress) => void },
  ): DomainSettings {
    const { given, domain, method, partOf } = this;
    const { name, solver } = domain;
    const { transmission, strategy, tolerance, maxIterations } = solver.settings;
    const unused = Object.keys(solver.settings).filter((key) => !['method', 'tolerance', ...method.uses].includes(key));
    if (unused.length > 0) {
      const warning = `Domain "${name}": the method "${this.name}" does not use ${unused.join(', ')}.`;
      coupling.onProgress?.({ stage: 'setup', domain: name, warning });
    }
    return cutDomain(
      { ...whole, nonlinear: given.nonlinear },
      {
        partOf,
        seam: {
          joint: method.cutting.joint,
          law: { plugin: continuity },
          transmission: transmissionFor(models.registry, transmission ?? robinPlugin.name),
          transmissionChosen: transmission !== undefined,
          strategy: strategy === undefined ? undefined : strategyFor(models.registry, strategy),
        },
        coefficients: (mesh) => models.reader(domain, [], undefined, mesh),
        coupling: {
          ...coupling,
          order: undefined,
          solver: coupling.solver ?? method.cutting.solver,
          tolerance: coupling.tolerance ?? tolerance,
          maxIterations: coupling.maxIterations ?? maxIterations,
        },
        onSolved: (report, links) => {
          const { iterations = 0, residual = 0, choices = [] } = this.report ?? {};
          const tested = report.reason !== 'stopped';
          this.parameters ??= Object.values(links()).at(0)?.choices ?? [];
          this.report = {
            ...report,
            iterations: iterations + report.iterations,
            residual: tested ? Math.max(residual, report.residual) : report.residual,
            choices: report.choices.length > 0 ? report.choices : choices,
          };
        },
      },
    );
  }

  /** The iteration between the subdomains, over all windows. */
  summary(unknowns: number, counts: { solves: number; setUps: number }): SolveSummary {
    const { report, subdomains, parameters = [] } = this;
    const { converged = true, reason = 'tolerance', iterations = 0, residual = 0, history = [] } = report ?? {};
    return {
      ...{ converged, reason, iterations, residual, history, unknowns, subdomains },
      method: report && report.method !== 'none' ? `${this.name} + ${report.method}` : this.name,
      choices: [...this.choices, ...(report?.choices ?? []), ...parameters],
      seconds: this.seconds,
      linearSolves: { count: counts.solves, matrices: counts.setUps, iterations: 0 },
    };
  }

  save(): unknown {
    return { report: this.report, parameters: this.parameters };
  }

  restore(saved: unknown): void {
    ({ report: this.report, parameters: this.parameters } = saved as {
      report?: CouplingReport;
      parameters?: Choice[];
    });
  }

  private get name(): string {
    return nameOf(this.domain.solver.settings.method ?? 'auto');
  }
}
