export const EXIT_STATUS = { proved: 0, alarms: 1, incomplete: 2, wrongUsage: 2 } as const;
