using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using SpreadCheetah;
using SpreadCheetah.Styling;
using CellFormat = SpreadCheetah.Styling.NumberFormat;

namespace CwPipeline.Tests.Ingestion;

public class PhoneInputTests
{
    private readonly ProblemList problems = new();

    [Theory]
    [InlineData("phone", "+86 138 0013 8000", "+86 138 0013 8000")]
    [InlineData("电话", "028-8555 0100", "028-8555 0100")]
    [InlineData("手机", "'+8613800138000", "+8613800138000")]
    [InlineData("联系电话", "'02885550100", "02885550100")]
    [InlineData("聯絡電話", "\"=\"\"0912345678\"\"\"", "0912345678")]
    [InlineData("Mobile", "13800138000.0", "13800138000")]
    [InlineData("Tel.", "1.3800138123E+10", "13800138123")]
    [InlineData("phone", "-", null)]
    public void A_phone_is_read_as_text(string header, string cell, string phone)
    {
        Assert.Equal(phone, PhoneIn(Town.Text("trucks", $"truck,fleet,{header}\nA1,green,{cell}\n")));
        Assert.DoesNotContain(problems.All, problem => problem.Place.StartsWith("trucks", StringComparison.Ordinal));
    }

    [Fact]
    public void One_that_was_rounded_is_not_used()
    {
        Assert.Null(PhoneIn(Town.Text("trucks", "truck,fleet,phone\nA1,green,1.38001E+10\n")));
        Assert.Contains(problems.All, problem => problem.Code == ProblemCode.RoundedPhone && problem.Place == "trucks.csv, row 2");
    }

    [Theory]
    [InlineData(13800138123, "General", "13800138123")]
    [InlineData(861380013812345, "0.00E+00", "861380013812345")]
    [InlineData(2885550100, "00000000000", "02885550100")]
    [InlineData(2885550100, @"000\-0000\-0000", "028-8555-0100")]
    [InlineData(8613800138123, @"\+0", "+8613800138123")]
    [InlineData(13800138123, "\"+86 \"0", "+86 13800138123")]
    public async Task One_that_a_workbook_holds_as_a_number_keeps_its_digits_also_in_the_grid(double number, string format, string phone)
    {
        using var stream = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(stream))
        {
            await book.StartWorksheetAsync("Sheet1");
            await book.AddRowAsync([new DataCell("truck"), new DataCell("fleet"), new DataCell("phone")]);
            var style = book.AddStyle(new Style { Format = CellFormat.Custom(format) });
            await book.AddRowAsync([new Cell("A1"), new Cell("green"), new Cell(number, style)]);
            await book.FinishAsync();
        }

        var file = new NamedFile("trucks.xlsx", stream.ToArray());
        var grid = EditableTable.Read(file, Columns.Trucks, new Settings());

        Assert.Equal((phone, phone), (PhoneIn(file), PhoneIn(grid.ToCsv("trucks.csv"))));
        Assert.Empty(grid.Formulas());
    }

    private string PhoneIn(NamedFile trucks) => Assert.Single(ScenarioReader.ReadSetup(
        [Town.Text("sites", Town.Tables["sites"]), Town.Text("fleets", Town.Tables["fleets"]), trucks], problems).Trucks).Phone;
}
