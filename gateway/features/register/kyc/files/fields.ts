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
    "expiresat expireson expires expiry expirydate expiration expirationdate expiredate dateofexpiry validuntil validto validthrough",
  name: "fullname legalname investorname customername clientname holdername | name",
  firstName: "firstname givenname givennames forename",
  middleName: "middlename middlenames",
  lastName: "lastname surname familyname",
  email: "email emailaddress contactemail | mail",
};

export type Field = keyof typeof spellings;
export const fields = Object.keys(spellings) as Field[];

export interface Column {
  field: Field;
  index: number;
  header: string;
}
