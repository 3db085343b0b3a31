using CwPipeline.Core.Settlement;
using CwPipeline.Nights.Settlement;
using CwPipeline.Platform;
using CwPipeline.Tests.Support;
using static CwPipeline.Tests.Settlement.DrivenLedger;

namespace CwPipeline.Tests.Settlement;

public class LedgerPropertyTests
{
    private const int UsualSeeds = 20, Steps = 50;

    private static readonly string[] Expected =
    [
        "tickets", "twin", "too soon", "pending", "completed", "file again", "other weight", "other origin", "other date", "void", "reversal",
        "reversal with its own number", "cancelled before it came", "trace", "longer trace charged", "shorter trace", "release", "rejection",
        "stale ruling", "ruling undone", "release by reason", "rejection by reason", "feed up", "feed down", "other fees", "repricing", "closing",
        "late change", "payment", "incomplete", "duplicate", "bad-weight", "overweight", "underweight", "impossible-trip", "not-seen", "over-demand",
        "paid", "rejected", "cancelled", "replaced",
    ];

    [Fact]
    public async Task In_any_order_of_events_the_total_is_the_models_nothing_is_paid_twice_and_a_closed_period_never_changes()
    {
        var (seeds, seen, failures) = (RandomDay.Seeds(UsualSeeds * RandomDay.Effort).ToList(), new HashSet<string>(), new List<string>());
        foreach (var seed in seeds)
        {
            await using var ledger = await Open();
            var story = new Story(new Random(seed), ledger, seen);
            if (await Record.ExceptionAsync(story.Tell) is { } error)
            {
                failures.Add($"Seed {seed}: {error.Message}\n{error.StackTrace}\n{string.Join('\n', story.Log)}");
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} seeds fail. The shortest:\n{failures.MinBy(failure => failure.Length)}");
        Assert.Empty(seeds.Count < UsualSeeds ? [] : Expected.Except(seen));
    }

    /// <summary>One seed's events, each told to the ledger and to the model.</summary>
    /// <param name="seen">Gains each kind of event, hold and status that occurs.</param>
    private sealed class Story(Random random, DrivenLedger ledger, HashSet<string> seen)
    {
        private static readonly Rates Market = new(500, 500, 0, 0);
        private static readonly Rates[] Schemes = [new(300, 125, 35, 50), new(415, 33, 7, 13), new(499, 250, 99, 0)];
        private readonly LedgerModel model = new();
        private readonly RandomHaulage haulage = new(random);
        private readonly List<Slip[]> files = [];
        private readonly List<Slip> delayed = [];
        private readonly Dictionary<int, int> fed = [];
        private readonly List<(Closing Closing, Cents Total)> closed = [];
        private Dictionary<Slip, TicketEntry> listed = [];
        private int closedDay = -1;

        public List<string> Log { get; } = [];

        private List<Slip> Loads => [.. model.Entries.Select(entry => entry.Slip).Where(slip => slip is { Kg: > 0, IsVoid: false })];

        public async Task Tell()
        {
            (int Weight, Func<Task> Step)[] kinds =
            [
                (5, NewTickets), (3, Neighbour), (1, Pending), (3, Delayed), (1, FileAgain), (5, Correction), (2, Cancellation),
                (1, EarlyCancellation), (2, Trace), (6, Ruling), (3, RulingByReason), (3, Feed), (1, Repricing), (1, Closing), (1, Payment),
            ];
            var steps = kinds.SelectMany(kind => Enumerable.Repeat(kind.Step, kind.Weight)).ToList();
            for (var step = 0; step < Steps; step++)
            {
                await (Loads.Count == 0 ? haulage.Any<Func<Task>>(NewTickets, Feed, Trace) : haulage.Any(steps))();
                await Compare();
            }

            await ledger.Audit();
        }

        private static string Describe(Slip slip) =>
            $"{slip.Number} {slip.Truck} {slip.From}>{slip.Site} day {slip.Day} minute {slip.Minute} {slip.Kg} kg{(slip.IsVoid ? " void" : "")}";

        private static string Standing(string status, string reason) => status == "held" ? reason : status;

        private async Task Compare()
        {
            var (total, tickets) = (model.Total(), await ledger.Tickets(DateRange.All, new TicketFilter(), random.Next(4, 16)));
            Assert.Distinct(tickets.Where(entry => entry.Status == TicketStatus.Paid).Select(entry => entry.Ticket.Number));
            listed = tickets.ToDictionary(entry => SlipOf(entry.Ticket));
            Assert.Equal(model.Entries.Count, listed.Count);
            foreach (var entry in model.Entries)
            {
                var real = listed[entry.Slip];
                var (expected, actual) = (Standing(entry.Status, entry.Holds.FirstOrDefault()), Standing(Codes.Of(real.Status), real.Hold?.Code()));
                Assert.True(expected == actual, $"{Describe(entry.Slip)} should be {expected}, and is {actual}. {real.Hold?.Detail}");
                seen.Add(expected);
            }

            // The open period also lists the tickets of closed dates that were booked in it.
            var (open, status) = (DateRange.Of(Date(closedDay + 1), null), haulage.Any(TicketStatus.Paid, TicketStatus.Held));
            var booked = (await ledger.Get<LedgerQueries>().Lines(await ledger.Index(), open)).Select(line => line.Ticket?.Reference).ToHashSet();
            Assert.Equal(
                tickets.Where(entry => entry.Status == status && booked.Contains(entry.Reference)).Select(entry => entry.Reference),
                (await ledger.Tickets(open, new TicketFilter(status), random.Next(2, 8))).Select(entry => entry.Reference));

            var periods = await ledger.Get<PeriodService>().All();
            Assert.Equal(total, Cents.Sum(periods.Select(period => InCents(period.Total))));
            foreach (var (closing, then) in closed)
            {
                var dates = new DateRange(closing.Number == 1 ? DateOnly.MinValue : closing.From, closing.Until);
                Assert.Equal(then, await ledger.Booked(dates));
                Assert.Equal(closing.Parties, await ledger.Get<PeriodService>().Totals(await ledger.Index(), dates));
            }

            seen.UnionWith(model.Total(closedDay) == Cents.Sum(closed.Select(period => period.Total)) ? [] : ["late change"]);
        }

        private void Note(string kind, object detail)
        {
            seen.Add(kind);
            Log.Add($"{kind}: {detail}");
        }

        /// <summary>A file's rows count in order of time, however it lists them.</summary>
        private async Task Send(string kind, params Slip[] slips)
        {
            var rates = haulage.Any(Schemes[0], Schemes[0], Schemes[0], Schemes[1], Schemes[2], null);
            Note(kind, $"{string.Join("; ", slips.Select(Describe))} at {rates}");
            seen.UnionWith(rates is not null && slips.Any(slip => model.Schemes.GetValueOrDefault(slip.Day, rates) != rates) ? ["other fees"] : []);
            var copies = slips.Count(listed.ContainsKey);
            var raised = slips.Select(slip => slip.Day).Distinct().Count(model.FollowDemand);
            files.Add(slips);
            slips.OrderBy(slip => (slip.Day, slip.Minute)).ToList().ForEach(slip => model.Send(slip, rates ?? Market));

            var settled = await ledger.Send(slips, rates);

            Assert.Equal(copies, settled.Copies);
            Assert.True(copies < slips.Length || settled.Postings.Count == raised, "Plain copies have made a posting.");
        }

        /// <summary>An export may overlap an earlier one.</summary>
        private Task NewTickets()
        {
            var loads = Enumerable.Range(0, random.Next(1, 4)).Select(_ => haulage.Load());
            return Send("tickets", [.. loads, .. files.Count > 0 && random.Next(3) == 0 ? haulage.Any(files) : []]);
        }

        private Task Neighbour() => random.Next(2) == 0
            ? Send("twin", haulage.Beside(haulage.Any(Loads), 0, 2, 4))
            : Send("too soon", haulage.Beside(haulage.Any(Loads), 6, 10, 18));

        private Task Pending()
        {
            delayed.Add(haulage.Load());
            return Send("pending", delayed[^1] with { Kg = 0 });
        }

        private Task Delayed()
        {
            if (delayed is not [var slip, ..])
            {
                return NewTickets();
            }

            delayed.RemoveAt(0);
            return Send(listed.ContainsKey(slip with { Kg = 0 }) ? "completed" : "cancelled before it came", slip);
        }

        private Task FileAgain() => Send("file again", haulage.Any(files));

        private Task Correction()
        {
            var slip = haulage.Any(Loads);
            return random.Next(3) switch
            {
                0 => Send("other weight", slip with { Kg = haulage.Weight(slip.Truck) }),
                1 => Send("other origin", slip with { From = slip.From == "S1" ? "S2" : "S1" }),
                _ => Send("other date", slip with { Day = (slip.Day + 1) % RandomHaulage.Days }),
            };
        }

        private Task Cancellation() => Cancel(haulage.Any(Loads));

        /// <summary>Until its own ticket comes, a reversal cannot be told from one that is meant for another load of that weight.</summary>
        private Task EarlyCancellation()
        {
            delayed.Add(haulage.Load());
            return delayed[^1].Kg == RandomHaulage.CommonKg ? Send("void", delayed[^1] with { IsVoid = true }) : Cancel(delayed[^1]);
        }

        private Task Cancel(Slip slip) => random.Next(3) switch
        {
            0 => Send("void", slip with { IsVoid = true }),
            1 => Send("reversal", slip with { Kg = -slip.Kg }),
            _ => Send(
                "reversal with its own number",
                slip with { Number = haulage.Number(), Kg = -slip.Kg, Day = slip.Day + haulage.Any(0, 0, 1), Minute = slip.Minute + 1 }),
        };

        private async Task Trace()
        {
            var (day, truck, drive) = haulage.Trace(Loads);
            Note("trace", $"{truck} day {day} until minute {drive.KmAt.Keys.Max()}, {drive.Metres} m");
            model.Trace(day, truck, drive);
            await ledger.Trace(day, truck, drive);
            var (account, _) = await ledger.Get<LedgerRepository>().Account(await ledger.Index(), Date(day));
            seen.UnionWith(account.Charges.GetValueOrDefault(truck) is { Charge: > 0 } charge
                ? [charge.Source == DistanceSource.Trace ? "longer trace charged" : "shorter trace"]
                : []);
        }

        /// <summary>A feed shows only when its date is next judged, so a ticket often follows.</summary>
        private async Task Feed()
        {
            var (day, s1, s2) = (haulage.Day(), haulage.Any(6, 20, 45, 120), haulage.Any(6, 40));
            Note(s1 > fed.GetValueOrDefault(day, s1) ? "feed up" : s1 < fed.GetValueOrDefault(day) ? "feed down" : "feed", (day, s1, s2));
            fed[day] = s1;
            model.Feed(day, "S1", 1000 * s1);
            model.Feed(day, "S2", 1000 * s2);
            await ledger.Feed(day, s1, s2);
            if (random.Next(2) == 0)
            {
                await Compare();
                await Send("tickets", haulage.Load() with { Day = day });
            }
        }

        private async Task Ruling()
        {
            var (isRelease, all) = (random.Next(3) > 0, model.Entries.FindAll(entry => !entry.Cancels && entry.Slip.Kg > 0));
            var likely = all.FindAll(entry => entry.Status == "held") is [_, ..] held && random.Next(3) > 0 ? held : all;
            var chosen = all.Intersect([haulage.Any(likely), .. random.Next(4) == 0 ? [haulage.Any(likely)] : all[..0]]).ToList();
            var expected = random.Next(3) > 0 ? chosen[0].End : null;
            string[] allowed = expected is not null ? [expected] : isRelease ? ["held"] : ["held", "paid"];
            var isStale = chosen.Exists(entry => !allowed.Contains(entry.Status) || (!isRelease && entry.Status == "rejected"));
            Note(
                isStale ? "stale ruling" : !isRelease ? "rejection" : expected is null ? "release" : "ruling undone",
                string.Join("; ", chosen.Select(entry => Describe(entry.Slip))));
            await Rule(chosen, null, isStale, new RulingOrder(isRelease, Clerk, "Checked.")
            {
                References = chosen.ConvertAll(entry => listed[entry.Slip].Reference),
                Expected = Codes.Parse<TicketStatus>(expected, "status"),
            });
        }

        private async Task RulingByReason()
        {
            var (isRelease, day) = (random.Next(4) > 0, haulage.Day());
            var held = model.Entries.FindAll(entry => entry is { Status: "held", Cancels: false } && entry.Slip.Day <= day);
            if (held.Count > 0 && haulage.Any(held).Holds[0] is var reason && !(isRelease && reason == "incomplete"))
            {
                var (chosen, isStale) = (held.FindAll(entry => entry.Holds[0] == reason), random.Next(8) == 0);
                Note(isStale ? "stale ruling" : isRelease ? "release by reason" : "rejection by reason", $"{reason} until day {day}");
                await Rule(chosen, reason, isStale, new RulingOrder(isRelease, Clerk, "Checked.")
                {
                    HeldAs = Codes.Parse<HoldReason>(reason, "reason"),
                    Dates = DateRange.Of(null, Date(day)),
                    Count = chosen.Count + (isStale ? 1 : 0),
                });
            }
        }

        private async Task Rule(List<LedgerModel.Entry> chosen, string reason, bool isStale, RulingOrder order)
        {
            if (isStale)
            {
                await Assert.ThrowsAsync<ConflictException>(() => ledger.Get<RulingService>().Rule(order));
                return;
            }

            var before = model.Total();
            chosen.ForEach(order.IsRelease ? entry => model.Release(entry, reason) : entry => model.End([entry], "rejected"));
            var result = await ledger.Get<RulingService>().Rule(order);
            await Compare();
            Assert.Equal(model.Total().Subsidy - before.Subsidy, 100 * result.SubsidyChange);
        }

        private async Task Repricing()
        {
            var (first, rates, service) = (haulage.Any(Loads).Day, haulage.Any(Schemes), ledger.Get<RepricingService>());
            var days = model.Schemes.Keys.Where(day => day - first is 0 or 1).ToList();
            if (days.Exists(day => model.Schemes[day] != rates))
            {
                Note("repricing", $"days {first} and {first + 1} at {rates}");
                var before = model.Total();
                days.ForEach(day => model.Reprice(day, rates));
                var change = (model.Total().Subsidy - before.Subsidy) / 100m;
                var order = new RepricingOrder(new DateRange(Date(first), Date(first + 1))) { Scheme = _ => ledger.SchemeOf(rates) };

                Assert.Equal(change, (await service.Preview(order)).Change.Subsidy);
                await Assert.ThrowsAsync<ConflictException>(() => service.Record(order, change + 0.01m, Clerk, "The wrong file."));
                await service.Record(order, change, Clerk, "The wrong file.");
            }
        }

        /// <summary>What comes late is booked on the first open date, so a closing settles all that is owed up to its last.</summary>
        private async Task Closing()
        {
            var until = closedDay + random.Next(1, 3);
            if ((await ledger.Index()).BookedIn(new DateRange(Date(closedDay + 1), Date(until))).Count > 0)
            {
                Note("closing", $"until day {until}");
                var closing = await ledger.Get<PeriodService>().Close(Date(until), Clerk, new SeenPeriod());
                closed.Add((closing, InCents(closing.Total)));
                closedDay = until;
                Assert.Equal(model.Total(until), Cents.Sum(closed.Select(period => period.Total)));
            }
        }

        private async Task Payment()
        {
            var service = ledger.Get<PaymentService>();
            var balances = await service.Balances();
            Assert.Equal(closed.Sum(period => period.Total.Subsidy), 100 * balances.Sum(balance => balance.FromCity));
            if (balances.FindAll(balance => balance.Outstanding != 0) is [_, ..] owed && haulage.Any(owed) is var one)
            {
                Note("payment", one.Party);
                var (whole, reference) = (Math.Abs(one.Outstanding), haulage.Number());
                var amount = haulage.Any(whole, decimal.Ceiling(50 * whole) / 100);

                await Assert.ThrowsAsync<ConflictException>(() => Pay(whole + 0.01m));
                Assert.Equal(whole - amount, Math.Abs((await Pay(amount)).Outstanding));
                await Assert.ThrowsAsync<ConflictException>(() => Pay(0.01m));

                Task<Balance> Pay(decimal sum) => service.Record(one.Period, one.Party, sum, null, reference, Clerk);
            }
        }
    }
}
