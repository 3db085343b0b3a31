using System.Buffers.Binary;
using CwPipeline.Core.Inputs.Validation;
using OpenMcdf;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>Does for the old binary format what <see cref="XlsxFormulas"/> does, by the record types of its specification, [MS-XLS].</summary>
internal static class XlsFormulas
{
    private const int Formula = 0x0006, EndOfSheet = 0x000A, CalcMode = 0x000D, FilePass = 0x002F, BoundSheet = 0x0085, BoolErr = 0x0205;

    // The first byte of a formula's result, if that is not a number.
    private const byte ErrorResult = 2, BlankResult = 3;

    /// <returns>For each worksheet in order, its first fault or null.</returns>
    public static List<UnreadableFileException?> FindFaults(byte[] content)
    {
        using var root = RootStorage.Open(new MemoryStream(content));
        using var stream = root.TryOpenStream("Workbook", out var book) ? book : root.OpenStream("Book");
        var bytes = new byte[Math.Min(stream.Length, content.Length)];
        stream.ReadExactly(bytes);
        var globals = Records(bytes, 0).ToList();
        return globals.Exists(record => record.Type == FilePass)
            ? throw new InvalidDataException("it is encrypted")
            : [.. globals.Where(record => record is { Type: BoundSheet, Data: [_, _, _, _, _, 0, ..] })
                .Select(sheet => FirstFault(Records(bytes, BinaryPrimitives.ReadInt32LittleEndian(sheet.Data))))];
    }

    private static IEnumerable<(int Type, byte[] Data)> Records(byte[] bytes, int at)
    {
        for (; Word(bytes, at) is var type and not EndOfSheet; at += 4 + Word(bytes, at + 2))
        {
            yield return (type, bytes[(at + 4)..(at + 4 + Word(bytes, at + 2))]);
        }
    }

    private static int Word(byte[] bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));

    /// <summary>A cell's record begins with its row, its column and its format, of two bytes each.</summary>
    private static UnreadableFileException? FirstFault(IEnumerable<(int Type, byte[] Data)> records)
    {
        var isManual = false;
        UnreadableFileException? warning = null;
        foreach (var (type, data) in records)
        {
            isManual |= type == CalcMode && Word(data, 0) == 0;
            var result = type == Formula && Word(data, 12) == 0xFFFF ? data[6] : (byte?)null;
            if (result == ErrorResult || (type == BoolErr && data[7] == 1))
            {
                return new(ProblemCode.DamagedFile, Word(data, 0) + 1, $"the cell {CellName(data)} holds a formula's error");
            }

            if (type == Formula && (isManual || result == BlankResult))
            {
                warning ??= new(ProblemCode.StaleFormulas, Word(data, 0) + 1, $"formulas such as that in {CellName(data)} may not be calculated");
            }
        }

        return warning;
    }

    private static string CellName(byte[] cell) => Word(cell, 2) is var column && column < 26
        ? $"{(char)('A' + column)}{Word(cell, 0) + 1}"
        : $"{(char)('A' + column / 26 - 1)}{(char)('A' + column % 26)}{Word(cell, 0) + 1}";
}
