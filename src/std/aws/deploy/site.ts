import { createHash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Aws } from './aws.ts';
import { explain } from './failure.ts';
import type { Options } from './options.ts';
import { physicalId } from './remote.ts';
import { headersOf, listSite } from './site-files.ts';

/** A folder, and the logical ids of the resources that serve it. */
export interface Site {
  stack: string;
  folder: string;
  bucket: string;
  distribution: string;
}

const AT_ONCE = 8;

async function inParallel(keys: string[], work: (key: string) => Promise<unknown>): Promise<void> {
  const waiting = keys.values();
  const worker = async (): Promise<void> => {
    for (const key of waiting) await work(key);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
}

/** The MD5 digest of each object, which is the ETag of one that was put in one piece. */
async function digestsIn({ s3 }: Aws, Bucket: string): Promise<Map<string, string>> {
  const digests = new Map<string, string>();
  let ContinuationToken: string | undefined;
  do {
    const page = await s3.listObjectsV2({ Bucket, ContinuationToken });
    for (const { Key, ETag } of page.Contents ?? []) digests.set(Key!, ETag!.replaceAll('"', ''));
    ContinuationToken = page.NextContinuationToken;
  } while (ContinuationToken);
  return digests;
}

async function invalidate(aws: Aws, { stack, distribution }: Site): Promise<void> {
  try {
    const DistributionId = await physicalId(aws, stack, distribution);
    const InvalidationBatch = { CallerReference: randomUUID(), Paths: { Quantity: 1, Items: ['/*'] } };
    await aws.cloudFront().createInvalidation({ DistributionId, InvalidationBatch });
  } catch (error) {
    // Deploying again would find nothing to do, and the copies expire by themselves.
    console.warn(
      `  The site is uploaded, but CloudFront may serve its old pages for an hour: ${explain(error)}`,
    );
  }
}

/** Makes a site's bucket hold its folder. In a dry run, the bucket may not be there yet. */
export async function syncSite(aws: Aws, { dryRun }: Options, site: Site, hasBucket: boolean): Promise<void> {
  const { folder } = site;
  const Bucket = hasBucket ? await physicalId(aws, site.stack, site.bucket) : undefined;
  const read = (key: string): Buffer => readFileSync(join(folder, key));
  const remote = Bucket ? await digestsIn(aws, Bucket) : new Map<string, string>();
  const local = new Set(listSite(folder));
  const changed = [...local].filter(
    (key) => remote.get(key) !== createHash('md5').update(read(key)).digest('hex'),
  );
  const stale = [...remote.keys()].filter((key) => !local.has(key));
  console.log(
    `  ${folder}: ${changed.length} to upload, ${stale.length} to delete, ${local.size - changed.length} unchanged.`,
  );
  if (dryRun) return;

  const upload = (Key: string): Promise<unknown> =>
    aws.s3.putObject({ Bucket, Key, Body: read(Key), ...headersOf(Key) });
  // Pages go last and deletions after them, so that no page in the bucket names a missing file.
  for (const isPage of [false, true])
    await inParallel(
      changed.filter((key) => key.endsWith('.html') === isPage),
      upload,
    );
  await inParallel(stale, (Key) => aws.s3.deleteObject({ Bucket, Key }));
  if (remote.size > 0 && changed.length + stale.length > 0) await invalidate(aws, site);
}
