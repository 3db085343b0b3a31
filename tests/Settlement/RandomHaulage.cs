namespace CwPipeline.Tests.Settlement;

/// <summary>Makes up weighings and traces, on so few dates and trucks that they often bear on each other.</summary>
internal sealed class RandomHaulage(Random random)
{
    public const int Days = 3;

    /// <summary>Some scales round so coarsely that many loads weigh the same.</summary>
    public const int CommonKg = 10_000;

    private const int Dawn = 451, Noon = 751, Dusk = 1051;
    private static readonly string[] Trucks = ["D1", "D1", "D2", "E1", "E1"], Sites = ["TIP", "TIP", "PLANT", "PLANT", "FILL"];
    private readonly HashSet<int> weights = [CommonKg];
    private readonly Dictionary<(int Day, string Truck), List<int>> journeys = [];
    private int numbers;

    public T Any<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public int Day() => Any(0, 0, 0, 1, 1, 2);

    public string Number() => $"T{++numbers}";

    /// <summary>Tickets are at even minutes, and traces reach sites at odd ones, so none lies just at the edge of the 5 minutes.</summary>
    public Slip Load()
    {
        var (truck, minute) = (Any(Trucks), Any(480, 840) + (2 * random.Next(100)));
        return new Slip(Number(), truck, Any(Sites), Day(), minute, Weight(truck), Any("S1", "S1", "S1", "S2", ""));
    }

    /// <summary>Another load of that truck, a few minutes before or after.</summary>
    public Slip Beside(Slip other, params int[] minutes) =>
        other with { Number = Number(), Minute = other.Minute + (Any(-1, 1, 1) * Any(minutes)), Kg = Weight(other.Truck) };

    public int Weight(string truck)
    {
        var (payload, kg) = (truck[0] == 'D' ? 15_000 : 10_000, CommonKg);
        var (least, most) = Any((0, 0), (0, 0), (10, 26), (109, 130), (70, 111), (70, 111), (70, 111), (70, 111));
        while (most > 0 && !weights.Add(kg))
        {
            kg = 10 * random.Next(payload * least / 1000, payload * most / 1000);
        }

        return kg;
    }

    /// <summary>The morning or the whole of a truck's day. It drives a kilometre a minute to most of its tickets, and may roam besides.</summary>
    public (int Day, string Truck, Drive Drive) Trace(IEnumerable<Slip> known)
    {
        var (day, truck) = (Day(), Any(Trucks));
        if (!journeys.TryGetValue((day, truck), out var kms))
        {
            journeys[(day, truck)] = kms = [0];
            var roams = random.Next(2) == 0;
            foreach (var slip in known.Where(slip => (slip.Day, slip.Truck) == (day, truck) && random.Next(4) > 0).OrderBy(slip => slip.Minute))
            {
                Go(LedgerModel.Km[slip.Site], slip.Minute);
                Go(roams ? 0 : kms[^1], 0);
            }

            Go(roams ? 32 : kms[^1], Dusk);
        }

        var sent = kms[..(Any(Noon, Dusk) - Dawn + 1)];
        var metres = sent.Zip(sent.Skip(1), (a, b) => Math.Abs(a - b)).Sum() * 0.009 * 111_195.0802;
        return (day, truck, new Drive(sent.Index().ToDictionary(at => Dawn + at.Index, at => at.Item), (int)Math.Round(metres)));

        void Go(int km, int until)
        {
            while (kms[^1] != km || Dawn + kms.Count <= until || kms.Count % 2 == 0)
            {
                kms.Add(kms[^1] + Math.Sign(km - kms[^1]));
            }
        }
    }
}
