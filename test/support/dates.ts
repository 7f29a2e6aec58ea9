export const inDays = (days: number) => new Date(Date.now() + days * 86_400_000);
