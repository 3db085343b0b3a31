namespace CwPipeline.Tests.Settlement;

/// <summary>A row of an export. Trucks whose names begin with D are diesel. A reversal has a negative weight, and a pending ticket none.</summary>
internal sealed record Slip(string Number, string Truck, string Site, int Day, int Minute, int Kg, string From, bool IsVoid = false);

/// <summary>A scheme, in cents: diesel's fee at TIP, electric's fee at PLANT, electric's bonus a km and diesel's charge a km.</summary>
internal sealed record Rates(int TipFee, int PlantFee, int Bonus, int Charge);

/// <summary>A trace on the town's one road.</summary>
/// <param name="KmAt">By minute of the day.</param>
internal sealed record Drive(Dictionary<int, int> KmAt, int Metres);

internal sealed record Cents(long Loads = 0, long Fees = 0, long Rebates = 0, long Bonuses = 0, long Charges = 0)
{
    public long Subsidy => Rebates + Bonuses - Charges;

    public static Cents Sum(IEnumerable<Cents> all) => all.Aggregate(new Cents(), (a, b) =>
        new(a.Loads + b.Loads, a.Fees + b.Fees, a.Rebates + b.Rebates, a.Bonuses + b.Bonuses, a.Charges + b.Charges));
}

/// <summary>
/// What the city owes by the manual, in whole cents. It shares no code with the product, and keeps no postings: it remembers what
/// was said, and works every date out afresh. Each weighing has its own number, so rows that share one are versions of one ticket.
/// </summary>
internal sealed class LedgerModel
{
    public static readonly Dictionary<string, int> Km = new() { ["YARD"] = 0, ["S1"] = 2, ["S2"] = 6, ["TIP"] = 12, ["PLANT"] = 22, ["FILL"] = 32 };
    private const int MarketFee = 500;
    private readonly Dictionary<(int Day, string Site), int> fedKg = [], demandKg = [];
    private readonly HashSet<int> judgedOnDemand = [];
    private readonly Dictionary<(int Day, string Truck), Drive> traces = [];

    /// <summary>In the order of their arrival.</summary>
    public List<Entry> Entries { get; } = [];

    /// <summary>Of the dates that have tickets.</summary>
    public Dictionary<int, Rates> Schemes { get; } = [];

    public void Feed(int day, string site, int kg) => fedKg[(day, site)] = kg;

    public void Trace(int day, string truck, Drive drive)
    {
        if (drive.KmAt.Count > (traces.GetValueOrDefault((day, truck))?.KmAt.Count ?? 0))
        {
            traces[(day, truck)] = drive;
            Touch(day);
        }
    }

    public void Reprice(int day, Rates rates)
    {
        if (Schemes[day] != rates)
        {
            Schemes[day] = rates;
            Touch(day);
        }
    }

    /// <summary>Any file for a date, even of copies, frees the tickets that were held for a demand which has risen since.</summary>
    /// <returns>Whether there are such.</returns>
    public bool FollowDemand(int day)
    {
        var follows = Entries.Exists(entry => entry.Slip.Day == day && entry.Status == "held" && entry.Holds.Contains("over-demand"))
            && fedKg.Any(fed => fed.Key.Day == day && fed.Value > demandKg.GetValueOrDefault(fed.Key));
        if (follows)
        {
            Touch(day);
        }

        return follows;
    }

    public void Send(Slip slip, Rates rates)
    {
        if (Entries.Exists(other => other.Slip == slip))
        {
            return;
        }

        if (Schemes.TryAdd(slip.Day, rates) && fedKg.Count > 0)
        {
            judgedOnDemand.Add(slip.Day);
        }

        Touch(slip.Day);
        var earlier = VersionsOf(slip).FindAll(other => other.End != "replaced");
        var cancellation = earlier.FindLast(other => other.Cancels && (slip.Kg == 0 || Math.Abs(other.Slip.Kg) == slip.Kg));
        var entry = new Entry(slip, cancellation is null && earlier.Exists(other => other is not { Slip.Kg: 0, End: null, IsCorrection: false }));
        Entries.Add(entry);
        if (entry.Cancels)
        {
            var meant = earlier.FindAll(other => !other.Cancels);
            End(slip.IsVoid || meant.Count > 0 ? [entry, .. meant] : [], "cancelled");
        }
        else if (cancellation is not null)
        {
            End(cancellation.Slip.IsVoid ? [entry] : [entry, cancellation], "cancelled");
        }
        else if (!entry.IsCorrection)
        {
            End(earlier, "replaced");
        }

        // A reversal that finds no load waits for one.
        Entries.FindAll(other => other is { Slip.Kg: < 0, End: null }).OrderBy(other => other.Slip.Day).ToList()
            .ForEach(reversal => ReverseByWeight(reversal, reversal == entry ? Entries : [entry]));
    }

    /// <param name="reason">The one reason that is set aside, or null for all.</param>
    public void Release(Entry entry, string reason)
    {
        // A newer correction still awaits its own ruling.
        var waiting = Entries.SkipWhile(other => other != entry).Where(other => other is { IsCorrection: true, End: null, Excused.Count: 0 });
        End(VersionsOf(entry.Slip).Except(waiting).Where(other => other != entry && other.End != "replaced"), "replaced");
        entry.End = null;
        entry.Excused.Add(reason);
        Touch(entry.Slip.Day);
    }

    public void End(IEnumerable<Entry> entries, string end)
    {
        foreach (var entry in entries.ToList())
        {
            (entry.End, entry.Holds) = (end, end == "cancelled" ? [end] : entry.Holds);
            entry.WasReleased = entry.Excused.Count > 0;
            entry.Excused.Clear();
            Touch(entry.Slip.Day);
        }
    }

    /// <summary>Judges every ticket up to a date again, and adds up what is owed.</summary>
    public Cents Total(int until = int.MaxValue) => Cents.Sum(Schemes.Keys.Where(day => day <= until).Select(Judge));

    private static bool IsDiesel(string truck) => truck[0] == 'D';

    private static int Payload(Slip slip) => IsDiesel(slip.Truck) ? 15_000 : 10_000;

    private static bool AreTwins(Slip a, Slip b) => (a.Truck, a.Site) == (b.Truck, b.Site) && Math.Abs(a.Minute - b.Minute) <= 5;

    private static int Way(params string[] sites) => sites.Zip(sites[1..], (a, b) => Math.Abs(Km[a] - Km[b])).Sum();

    /// <summary>A backfill site may be supplied from a facility too.</summary>
    private static int Trip(string start, Slip slip) => slip.From != "" ? Way(start, slip.From, slip.Site)
        : Km.Keys.Where(site => site is "S1" or "S2" || (site is "TIP" or "PLANT" && slip.Site == "FILL")).Min(site => Way(start, site, slip.Site));

    private static Cents Price(Slip slip, Rates rates)
    {
        var fee = (slip.Site, IsDiesel(slip.Truck)) switch { ("TIP", true) => rates.TipFee, ("PLANT", false) => rates.PlantFee, _ => MarketFee };
        var (market, rebate) = slip.Site == "FILL" ? (0, 0) : (((MarketFee * slip.Kg) + 500) / 1000, (((MarketFee - fee) * slip.Kg) + 500) / 1000);
        return new(1, market - rebate, rebate, IsDiesel(slip.Truck) || slip.From == "" ? 0 : rates.Bonus * Way(slip.From, slip.Site));
    }

    private List<Entry> VersionsOf(Slip slip) => Entries.FindAll(other => other.Slip.Number == slip.Number);

    /// <summary>A feed moves no money by itself. It counts from the date's next ticket, trace or ruling, and then only upwards.</summary>
    private void Touch(int day)
    {
        foreach (var (key, kg) in fedKg.Where(fed => fed.Key.Day == day && Schemes.ContainsKey(day)))
        {
            judgedOnDemand.Add(day);
            demandKg[key] = Math.Max(kg, demandKg.GetValueOrDefault(key));
        }
    }

    private void ReverseByWeight(Entry reversal, List<Entry> among)
    {
        var slip = reversal.Slip;
        var loads = Entries.FindAll(load => load is { Cancels: false, End: null or "rejected" }
            && (load.Slip.Truck, load.Slip.Site, load.Slip.Kg) == (slip.Truck, slip.Site, -slip.Kg));
        var last = loads.Intersect(among)
            .Where(load => load.Slip.Day == slip.Day - 1 || (load.Slip.Day == slip.Day && load.Slip.Minute <= slip.Minute))
            .OrderBy(load => (load.Slip.Day, load.Slip.Minute)).LastOrDefault();
        End(last is null ? [] : [reversal, .. loads.Intersect(VersionsOf(last.Slip))], "cancelled");
    }

    private Cents Judge(int day)
    {
        var all = Entries.FindAll(entry => entry.Slip.Day == day);
        var live = all.FindAll(entry => entry is { Cancels: false, End: null or "rejected" });

        // Of the tickets of one visit the first to have come stands, and a released correction has its original's place.
        List<Entry> standing = [], twins = [], driven = [], paid = [];
        foreach (var entry in live.Where(entry => entry.Slip.Kg > 0 && (!entry.IsCorrection || entry.Excused.Count > 0 || entry.WasReleased))
            .OrderBy(entry => entry.IsCorrection ? all[..all.IndexOf(entry)].FindIndex(VersionsOf(entry.Slip).Contains) : all.IndexOf(entry)))
        {
            (standing.Exists(other => AreTwins(other.Slip, entry.Slip)) ? twins : standing).Add(entry);
        }

        foreach (var entry in live.OrderBy(entry => entry.Slip.Minute))
        {
            var slip = entry.Slip;
            var last = driven.FindLast(other => other.Slip.Truck == slip.Truck)?.Slip;
            (string Reason, bool Applies)[] rules =
            [
                ("incomplete", slip.Kg == 0),
                ("duplicate", entry.IsCorrection || twins.Contains(entry)),
                ("overweight", slip.Kg * 10 > Payload(slip) * 11),
                ("underweight", slip.Kg * 4 < Payload(slip)),
                ("impossible-trip", last is not null && slip.Minute - last.Minute < Trip(last.Site, slip)),
                ("not-seen", traces.GetValueOrDefault((day, slip.Truck))?.KmAt is { } at
                    && Enumerable.Range(slip.Minute - 5, 11).All(minute => at.TryGetValue(minute, out var km) && km != Km[slip.Site])),
                ("over-demand", IsOver(slip, paid, ["S1", "S2", ""]) || (slip.From != "" && IsOver(slip, paid, [slip.From]))),
            ];

            // A ticket that a person has seen keeps the reasons that it had then.
            var isRuled = entry.End is not null || entry.Excused.Contains(null);
            entry.Holds = isRuled ? entry.Holds : [.. rules.Where(rule => rule.Applies).Select(rule => rule.Reason).Except(entry.Excused)];
            paid.AddRange(entry.Status == "paid" ? [entry] : []);
            var wasDriven = entry.Holds.Length > 0 && entry.Holds.All(hold => hold == "overweight" || (hold, entry.End) is ("over-demand", null));
            driven.AddRange(entry.Status == "paid" || wasDriven ? [entry] : []);
        }

        var trips = driven.Where(entry => paid.Contains(entry) || !paid.Exists(other => AreTwins(other.Slip, entry.Slip)));
        var charges = trips.Select(entry => entry.Slip).Where(slip => IsDiesel(slip.Truck)).GroupBy(slip => slip.Truck).Select(loads =>
        {
            var roads = Way(["YARD", .. loads.SelectMany(slip => new[] { slip.From, slip.Site }).Where(site => site != ""), "YARD"]);
            var metres = Math.Max(1000 * roads, traces.GetValueOrDefault((day, loads.Key))?.Metres ?? 0);
            return new Cents(Charges: (((long)Schemes[day].Charge * metres) + 500) / 1000);
        });
        return Cents.Sum(paid.Select(entry => Price(entry.Slip, Schemes[day])).Concat(charges));
    }

    private bool IsOver(Slip slip, List<Entry> paid, string[] origins) => judgedOnDemand.Contains(slip.Day)
        && paid.Where(other => origins.Contains(other.Slip.From)).Sum(other => other.Slip.Kg) + slip.Kg - Math.Max(Payload(slip), slip.Kg)
            > origins.Sum(site => demandKg.GetValueOrDefault((slip.Day, site))) * 5 / 4;

    internal sealed class Entry(Slip slip, bool isCorrection)
    {
        public Slip Slip => slip;

        public bool IsCorrection => isCorrection;

        public bool Cancels => slip.IsVoid || slip.Kg < 0;

        /// <summary>Null while it can be paid, or else cancelled, replaced or rejected.</summary>
        public string End { get; set; }

        /// <summary>The reasons that releases have set aside. Null stands for all.</summary>
        public HashSet<string> Excused { get; } = [];

        /// <summary>Whether a release stood when it ended.</summary>
        public bool WasReleased { get; set; }

        public string[] Holds { get; set; } = slip.Kg < 0 ? ["bad-weight"] : [];

        public string Status => End ?? (Holds.Length == 0 || Excused.Contains(null) ? "paid" : "held");
    }
}
