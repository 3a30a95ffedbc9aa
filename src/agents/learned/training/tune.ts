export const TUNE: Record<string, number> = JSON.parse(process.env.TUNE ?? '{}');
