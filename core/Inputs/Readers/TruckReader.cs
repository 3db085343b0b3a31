using CwPipeline.Core.Csv;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain.Scenarios;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Reads the roster of real trucks. <see cref="RuleChecks"/> checks its plates and fleets.</summary>
internal static class TruckReader
{
    public static List<(Truck Truck, Row Row)> Read(Table table, NameIndex fleets)
    {
        List<(Truck, Row)> trucks = [];
        foreach (var row in table.Rows(fleets))
        {
            if (trucks.Count == InputLimits.Trucks)
            {
                row.Reject(ProblemCode.OverLimit, $"the scenario is over the limit of {InputLimits.Trucks:N0} trucks");
                break;
            }

            var (plate, fleet) = (SpreadsheetText.Unescape(row.Text("truck")), row.Text("fleet"));
            var truck = new Truck(plate, fleets.Find(fleet) ?? fleet)
            {
                Driver = row.OptionalText("driver"),
                Phone = PhoneIn(row),
                OutOfService = row.Dates("out_of_service"),
            };
            trucks.Add((truck, row));
        }

        return trucks;
    }

    private static string? PhoneIn(Row row)
    {
        var text = row.OptionalText("phone");
        var phone = text is null ? null : PhoneText.Restore(text);
        if (text is not null && phone is null)
        {
            row.Warn(ProblemCode.RoundedPhone, $"phone is {InputText.Quote(text)}, which has lost digits and is not used");
        }

        return phone;
    }
}
