export const VERIFY_HOURS = 6;
export const FREE_SUBMISSIONS = 3;
export const UNPAID_DAYS = 14;
export const WARNING_DAYS = 3;
