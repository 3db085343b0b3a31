using System.Security.Cryptography;
using System.Text;
using CwPipeline.Core.Inputs.Cells;

namespace CwPipeline.Core.Settlement;

/// <summary>One load, weighed where it was delivered.</summary>
/// <param name="Tonnes">The net weight.</param>
/// <param name="From">Where it was loaded, if the weighbridge recorded that.</param>
/// <param name="File">With <paramref name="Row"/>, where it was read.</param>
internal sealed record Ticket(
    string Number, string Truck, string Site, DateTimeOffset Time, decimal Tonnes, string? From, string? Material, string File, int Row)
{
    /// <summary>A hash of the number that survives a spreadsheet's changes to it. Stored rows depend on it, so it must never change.</summary>
    public ulong NumberHash() => BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(NameIndex.LookupKey(Number))));

    public string Place() => $"{File}, row {Row}";
}
