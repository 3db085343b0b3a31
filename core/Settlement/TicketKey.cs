using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Settlement;

/// <summary>
/// Eight bytes for each ticket, by which the ledger finds the dates that may hold its number: 40 bits of hash for its site and number, 12
/// for its truck and 12 for its weight. A false match only costs the reading of a date. Stored rows depend on it, so it must never change.
/// </summary>
internal sealed class TicketKey
{
    private const ulong TruckBits = 0xFFF000, WeightBits = 0xFFF, NumberBits = ~(TruckBits | WeightBits);

    private readonly Dictionary<string, ulong> names = [];
    private readonly Dictionary<ulong, List<ulong>?> wanted = [];

    /// <summary>The key of the ledger's first format, which knew only the number.</summary>
    public static ulong OfNumber(Ticket ticket) => Hash(NameIndex.LookupKey(ticket.Number));

    public ulong Of(Ticket ticket) => Of(ticket, OfNumber(ticket));

    /// <summary>Makes <see cref="Matches"/> true for each key that may be of a ticket with this one's number.</summary>
    public void Seek(Ticket ticket)
    {
        var number = OfNumber(ticket);
        var key = Of(ticket, number);
        wanted[number & NumberBits] = null;

        // A row that lacks its truck or weight could be a version of any ticket with its number.
        if (ticket.Flaws is not null)
        {
            wanted[key & NumberBits] = null;
        }
        else if (!wanted.TryAdd(key & NumberBits, [key]))
        {
            wanted[key & NumberBits]?.Add(key);
        }
    }

    public bool Matches(ulong stored) => wanted.TryGetValue(stored & NumberBits, out var keys) && (keys is null || SharesTruckOrWeight(keys, stored));

    private static bool SharesTruckOrWeight(List<ulong> keys, ulong stored) =>
        (stored & ~NumberBits) == 0 || keys.Exists(key => ((key ^ stored) & TruckBits) == 0 || ((key ^ stored) & WeightBits) == 0);

    private static ulong Hash(string text) => BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>A flawed row's truck and weight are left as zeros, which match any.</summary>
    private ulong Of(Ticket ticket, ulong number) => ((number ^ Name(ticket.Site)) & NumberBits)
        | (ticket.Flaws is null ? (Name(ticket.Truck) & TruckBits) | ((ulong)(1000 * Math.Abs(ticket.Tonnes)) % WeightBits) : 0);

    private ulong Name(string name) => names.TryGetValue(name, out var hash) ? hash : names[name] = Hash($"name/{InputText.Key(name)}");
}
