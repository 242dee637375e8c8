/** A part of a CloudFormation template. */
export type Json = Record<string, unknown>;

export function ref(id: string): Json {
  return { Ref: id };
}

export function attribute(id: string, name: string): Json {
  return { 'Fn::GetAtt': [id, name] };
}

/** Unlike `Fn::Sub`, it reads nothing into the text. */
export function join(...parts: (string | Json)[]): Json {
  return { 'Fn::Join': ['', parts] };
}

/** The part of a value after its second slash: the host of a URL, or the unique end of a stack's id. */
export function thirdPart(value: Json): Json {
  return { 'Fn::Select': [2, { 'Fn::Split': ['/', value] }] };
}

export function policy(statements: object[]): Json {
  return { Version: '2012-10-17', Statement: statements };
}

/** A bucket and its objects, as a policy names them. */
export function arnsOf(bucket: string): [bucket: Json, objects: Json] {
  return [attribute(bucket, 'Arn'), join(attribute(bucket, 'Arn'), '/*')];
}

interface BucketOptions {
  keep: boolean;
  properties?: Json;
  statements?: Json[];
}

/** A bucket that is closed to the public and to plain HTTP, and its policy. */
export function privateBucket(
  id: string,
  { keep, properties, statements = [] }: BucketOptions,
): Record<string, Json> {
  const onlyTls = {
    Effect: 'Deny',
    Principal: '*',
    Action: 's3:*',
    Resource: arnsOf(id),
    Condition: { Bool: { 'aws:SecureTransport': 'false' } },
  };
  return {
    [id]: {
      Type: 'AWS::S3::Bucket',
      // Plain `Retain` would leave an empty bucket behind each failed creation, and block its name.
      DeletionPolicy: keep ? 'RetainExceptOnCreate' : 'Delete',
      UpdateReplacePolicy: keep ? 'Retain' : 'Delete',
      Properties: {
        ...properties,
        PublicAccessBlockConfiguration: {
          BlockPublicAcls: true,
          BlockPublicPolicy: true,
          IgnorePublicAcls: true,
          RestrictPublicBuckets: true,
        },
      },
    },
    [`${id}Policy`]: {
      Type: 'AWS::S3::BucketPolicy',
      Properties: { Bucket: ref(id), PolicyDocument: policy([onlyTls, ...statements]) },
    },
  };
}
