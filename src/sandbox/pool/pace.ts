/** How much work must have been timed before its pace means anything. */
const SAMPLE_MS = 150;

/** The weight of the latest look at the processor, against all the earlier ones. */
const LATEST_WEIGHT = 0.25;

/** How the work has gone since the pool was last idle. */
export class Pace {
  #jobs = 0;
  #ms = 0;
  #cores = 0;
  #lookedAt = performance.now();
  #usage = process.cpuUsage();

  add(jobs: number, ms: number): void {
    this.#jobs += jobs;
    this.#ms += ms;
  }

  /** 0 while it is not known. */
  get msPerJob(): number {
    return this.#ms < SAMPLE_MS || this.#jobs === 0 ? 0 : this.#ms / this.#jobs;
  }

  /** How many cores the whole process has lately kept busy. */
  measureCores(): number {
    const [now, usage] = [performance.now(), process.cpuUsage()];
    const usedMs = (usage.user + usage.system - this.#usage.user - this.#usage.system) / 1000;
    this.#cores += LATEST_WEIGHT * (usedMs / Math.max(1, now - this.#lookedAt) - this.#cores);
    [this.#lookedAt, this.#usage] = [now, usage];
    return this.#cores;
  }
}
