/** Each field's headers, folded. Those after the bar count only when none before it is present. */
export const spellings = {
  id: "cadastreid",
  externalId:
    "externalid externaluserid externalreference investorid customerid clientid userid applicantid customernumber clientnumber | id reference ref accountid",
  wallet:
    "wallet wallets walletaddress walletaddresses walletaddr ethaddress ethereumaddress evmaddress blockchainaddress onchainaddress cryptoaddress publicaddress accountaddress | address addresses account",
  status: "kycstatus kycstate kycresult verificationstatus approvalstatus | status kyc reviewstatus",
  country:
    "country countrycode countryofresidence residencecountry isocountry countryiso | residence countryname jurisdiction",
  tier: "tier kyclevel verificationlevel | level",
  accredited: "accredited isaccredited accreditedinvestor accreditation accreditationstatus",
  verifiedAt:
    "verifiedat verifiedon verifieddate dateverified verificationdate approvedat approvedon approvaldate dateapproved kycdate",
  expiresAt:
    "expiresat expireson expires expiry expirydate expiration expirationdate expiredate dateofexpiry validuntil validto",
  /** An expiry given as the last day that is still valid. */
  validThrough: "validthrough validthru goodthrough goodthru lastvalidday lastvaliddate expiresafter",
  name: "fullname legalname investorname customername clientname holdername | name",
  firstName: "firstname givenname givennames forename",
  middleName: "middlename middlenames",
  lastName: "lastname surname familyname",
  email: "email emailaddress contactemail | mail",
};

export type Field = keyof typeof spellings;
export const fields = Object.keys(spellings) as Field[];

export const dateOrders = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof dateOrders)[number];

export interface Column {
  field: Field;
  index: number;
  header: string;
  /** Why it is read as that field: the user said so, or its header does, clearly or in a word such as "ID". */
  basis: "mapped" | "clear" | "vague";
  /** As the header states it: "Expiry (MM/DD/YYYY)". */
  dateOrder?: DateOrder;
}

/** A column that is not read, and that the user has not said to ignore. */
export interface UnreadColumn {
  index: number;
  header: string;
  /** The column that it may be the rest of, having no header of its own. */
  continues?: Column;
}

/** How the cells under one header, or the values of one shape of JSON record, are read. */
export interface Layout {
  headers: readonly string[];
  columns: Column[];
  unread: UnreadColumn[];
}

/** The first column of a file of skipped rows. */
export const problemHeader = "cadastre_problem";
/** In such a file, stands for a key that a JSON record lacked. A blank would clear the field. */
export const notGiven = "(not given)";

export function columnFor({ columns }: Layout, field: Field): Column | undefined {
  return columns.find((column) => column.field === field);
}
