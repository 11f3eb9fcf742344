/** The columns of a file of records, each with the names it may go by, the usual one first. */
export const recordNames = {
  id: [
    ...[
      "id",
      "member id",
      "member",
      "member number",
      "member no",
      "member ref",
      "membership number",
    ],
    ...["person", "person id", "life id", "reference", "ref", "employee id", "employee number"],
    ...["policy", "policy number", "policy no", "policy id", "pol num", "participant id"],
  ],
  sex: ["sex", "gender", "sexe", "geschlecht", "sexo", "geslacht"],
  birth: [
    ...["birth", "date of birth", "birth date", "dob", "born", "birthday", "dobth", "date birth"],
    ...["year of birth", "birth year", "yob", "date de naissance", "geburtsdatum", "geboortedatum"],
  ],
  entry: [
    ...["entry", "entry date", "date of entry", "enter", "entered", "doe", "start", "start date"],
    ...["joined", "date joined", "join date", "date of joining", "commenced", "commencement"],
    ...["commencement date", "date of commencement", "pension start", "pension start date"],
    ...["issue date", "date of issue", "inception", "inception date", "date in"],
    ...["date retired", "retirement date", "date of retirement", "dor"],
  ],
  exit: [
    ...["exit", "exit date", "date of exit", "dox", "end", "end date", "left", "date left"],
    ...["leaving date", "date of leaving", "term date", "termination date", "date of termination"],
    ...[
      "ceased",
      "date ceased",
      "cessation date",
      "date of cessation",
      "withdrawal date",
      "date out",
    ],
  ],
  death: [
    ...[
      "death",
      "date of death",
      "death date",
      "dod",
      "dodth",
      "date died",
      "died on",
      "date death",
    ],
    ...["year of death", "death year", "date de décès", "sterbedatum", "todesdatum"],
  ],
  died: [
    ...["died", "dead", "deceased", "event", "status", "member status", "exit status"],
    ...["exit reason", "reason for exit", "exit type", "mode of exit", "cause of exit", "outcome"],
    ...["vital status", "death indicator", "death flag", "is dead", "termination reason"],
  ],
  "entry-age": [
    "entry age",
    "age at entry",
    "age entry",
    "age in",
    "start age",
    "issue age",
    "age at issue",
  ],
  "exit-age": ["exit age", "age at exit", "age exit", "age out", "end age"],
  "death-age": ["death age", "age at death", "age of death"],
  time: ["time observed", "years observed", "follow up", "follow up time"],
  "death-time": ["death time", "time to death"],
  pension: [
    ...["pension", "annual pension", "pension amount", "yearly pension", "pension pa", "amount"],
    ...[
      "annual amount",
      "annuity",
      "annuity amount",
      "benefit",
      "annual benefit",
      "benefit amount",
    ],
    ...["current pension", "pension in payment", "sum assured", "face amount", "rente"],
  ],
} as const;

/** What a column of records can be. `time` and `death-time` count from entry. */
export type RecordRole = keyof typeof recordNames;
export const recordRoles = Object.keys(recordNames) as readonly RecordRole[];

/** The file's name for each column that goes by none of the usual ones. */
export type RecordColumnNames = Readonly<Partial<Record<RecordRole, string>>>;
