using CwPipeline.Core.Settlement;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Setups;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Host.Commands;

internal sealed class TariffsCommand : StoreCommand
{
    public TariffsCommand()
        : base("tariffs", "List the service's weekly or monthly tariffs, and where each stands.") => SetStoreAction(this, List);

    private static async Task<ExitCode> List(CommandContext context)
    {
        var all = await context.Get<TariffRepository>().All();
        var settings = await context.Get<SetupRepository>().CurrentSettings();
        var today = settings.DateAt(context.Get<TimeProvider>().GetUtcNow());
        List<object?[]> rows = [];
        foreach (var tariff in all)
        {
            var replacement = await context.Get<SchemeInForceService>().ReplacementOf(tariff.Ruling);
            var last = replacement?.LastDateOf(tariff.InForceFrom);
            rows.Add(
            [
                Sql.Key(tariff.From), tariff.Run.Command.Request.Tariff!.JudgesScheme ? "own" : "designed",
                Codes.Of(tariff.Status(all, settings, today, replacement)),
                replacement is not null && last is null ? "never" : Sql.Key(tariff.InForceFrom), tariff.Run.Id, tariff.Ruling?.By, Sql.Key(last),
                replacement is null ? null : $"{(replacement.IsTariff ? "tariff" : "night")} {replacement.RunId}",
            ]);
        }

        return PrintTable(context.Output, "PERIOD KIND STATE IN-FORCE RUN DECIDED-BY UNTIL REPLACED-BY", rows);
    }
}
