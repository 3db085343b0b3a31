using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using CwPipeline.Core.Inputs.Validation;

namespace CwPipeline.Core.Inputs.Tables;

/// <summary>
/// Finds the formulas of an xlsx file that have failed, have no value, or may have an old one. ExcelDataReader reads the first two as empty
/// cells, which here can mean "no road" or "no limit".
/// </summary>
internal static class XlsxFormulas
{
    private const int MaxUnpackedMegabytes = 8 * InputLimits.FileMegabytes;

    /// <returns>The first fault of each sheet that has one, by the sheet's name. It is an error or a warning.</returns>
    public static Dictionary<string, UnreadableFileException> FindFaults(byte[] content)
    {
        using var zip = new ZipArchive(new MemoryStream(content));
        if (zip.Entries.Sum(entry => entry.Length) > (long)MaxUnpackedMegabytes << 20)
        {
            throw new UnreadableFileException(ProblemCode.OverLimit, null, $"the workbook unpacks to over {MaxUnpackedMegabytes} MB");
        }

        var book = Elements(zip, "xl/workbook.xml");
        var parts = Elements(zip, "xl/_rels/workbook.xml.rels")["Relationship"]
            .ToDictionary(link => Attribute(link, "Id")!, link => Attribute(link, "Target")!);

        // A program that writes formulas without working them out stores zeros, and asks for a calculation when the file is opened.
        var mayBeStale = book["calcPr"].Any(mode => Attribute(mode, "calcMode") == "manual" || Attribute(mode, "fullCalcOnLoad") is "1" or "true");
        Dictionary<string, UnreadableFileException> faults = [];
        foreach (var sheet in book["sheet"])
        {
            var part = parts[Attribute(sheet, "id")!];
            if (Entry(zip, part.StartsWith('/') ? part[1..] : $"xl/{part}") is { } entry && FirstFault(entry, mayBeStale) is { } fault)
            {
                faults[Attribute(sheet, "name")!] = fault;
            }
        }

        return faults;
    }

    private static ZipArchiveEntry? Entry(ZipArchive zip, string path) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private static XmlReader Open(ZipArchiveEntry entry) => XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });

    private static ILookup<string, XElement> Elements(ZipArchive zip, string path)
    {
        using var xml = Open(Entry(zip, path) ?? throw new InvalidDataException($"{path} is missing"));
        return XDocument.Load(xml).Descendants().ToLookup(element => element.Name.LocalName);
    }

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private static UnreadableFileException? FirstFault(ZipArchiveEntry sheet, bool mayBeStale)
    {
        using var xml = Open(sheet);
        var (row, cell, type, awaitsValue) = ((int?)null, (string?)null, (string?)null, false);
        UnreadableFileException? warning = null;
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    row = int.TryParse(xml.GetAttribute("r"), out var number) ? number : (row ?? 0) + 1;
                    break;
                case (XmlNodeType.Element, "c") when xml.GetAttribute("t") == "e":
                    return new(ProblemCode.DamagedFile, row, $"the cell {xml.GetAttribute("r")} holds a formula's error");
                case (XmlNodeType.Element, "c"):
                    (cell, type) = (xml.GetAttribute("r"), xml.GetAttribute("t"));
                    break;
                case (XmlNodeType.Element, "f"):
                    awaitsValue = cell is not null;
                    warning ??= mayBeStale ? new(ProblemCode.StaleFormulas, row, $"formulas such as that in {cell} may hold old results") : null;
                    break;

                // Only a formula that gives text may have an empty value.
                case (XmlNodeType.Element, "v" or "is"):
                    awaitsValue &= type is not ("str" or "inlineStr") && (xml.IsEmptyElement || !xml.Read() || xml.NodeType != XmlNodeType.Text);
                    break;
                case (XmlNodeType.EndElement, "c") when awaitsValue:
                    return new(ProblemCode.DamagedFile, row, $"the cell {cell} holds a formula that has never been calculated");
                case (XmlNodeType.EndElement, "sheetData"):
                    return warning;
            }
        }

        return warning;
    }
}
