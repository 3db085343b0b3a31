// The JSON of the API, as far as the typed scripts read it. An interface has the name of its C# record, and times are ISO 8601 strings.

type AccessRole = "feeds" | "dispatcher" | "approver" | "auditor";

interface Session {
  roles: AccessRole[];
  name?: string | null;
  carrier?: string | null;
  csrfToken?: string | null;
  tiles?: { url: string; attribution?: string | null } | null;
}

interface InputProblem {
  code: string;
  file: string;
  row?: number | null;
  cause: string;
  remedy: string;
}

interface ProblemDetails {
  title?: string;
  detail?: string;
  problems?: InputProblem[];
}

interface TruckDay {
  truck: string;
  driver?: string | null;
  brokeDownAt?: string | null;
  strandedAt?: string | null;
  legs: TruckLeg[];
  breaks: TruckBreak[];
}

interface TruckLeg {
  leg: number;
  from: string;
  to: string;
  depart: string;
  arrive: string;
  material?: string | null;
  tonnes: number;
  loadsMaterial?: string | null;
  loadsTonnes: number;
  goesHome: boolean;
  isNew: boolean;
  serviceEnds?: string | null;
  kwhLeft?: number | null;
  percentLeft?: number | null;
  kwhAdded?: number | null;
  wait?: TruckWait | null;
  turnedAwayFrom?: string | null;
}

interface TruckWait {
  reason: "late" | "ban" | "closed" | "notOpen" | "break" | "bays" | "plan";
  from: string;
  until: string;
}

interface TruckBreak {
  afterLeg?: number | null;
  site: string;
  from: string;
  until: string;
}

interface DriverDay {
  date: string;
  truck: string;
  runId: string;
  timeZone: string;
  now: string;
  marksOpenAt: string;
  orders?: TruckDay | null;
  sites: DriverSite[];
  tasks: DriverTask[];
  isAccepted: boolean;
  hasAcceptedOthers: boolean;
  revision?: number;
  changedInRevision?: number | null;
  breakdown?: Tap | null;
  decline?: Tap | null;
  turnedAway?: StopTap | null;
  late?: StopTap | null;
}

interface DriverSite {
  id: string;
  label: string;
  navigationUrl?: string | null;
}

interface DriverTask {
  kind: ReportKind;
  leg: number;
  done?: Tap | null;
}

interface Tap {
  id: string;
  at: string;
}

interface StopTap extends Tap {
  leg: number;
  expectedAt?: string | null;
}

type ReportKind = "accept" | "decline" | "turnedAway" | "late" | "load" | "drop" | "stop" | "breakdown" | "undo";

interface DriverReportRequest {
  id: string;
  kind: ReportKind;
  runId: string;
  tappedAt: string;
  leg?: number;
  undoes?: string;
  minutes?: number;
}
