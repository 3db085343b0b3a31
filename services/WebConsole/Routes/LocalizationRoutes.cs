using System.Security.Claims;
using CwPipeline.Core.Inputs;
using CwPipeline.Core.Inputs.Readers;
using CwPipeline.Core.Inputs.Validation;
using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Messages;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Runs;
using CwPipeline.Platform.Storage;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Outputs;
using CwPipeline.Reporting.Tariffs;
using CwPipeline.WebConsole.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace CwPipeline.WebConsole.Routes;

/// <summary>Messages and reports in the reader's language, and the currency to show.</summary>
internal static class LocalizationRoutes
{
    private const int MaxMessages = 100;
    private const int MaxLines = 200;

    public static void Map(RouteGroupBuilder api)
    {
        var group = api.MapGroup("").WithTags("Language").AllowRoles(AllowedRoles.Staff);
        group.MapPost("/translations", Translate).AllowRoles(Enum.GetValues<AccessRole>()).AllowCarriers()
            .WithSummary("Translate problems, alerts and other messages that the API gave in English");
        group.MapGet("/currency", Currency).AllowCarriers().WithSummary("The currency of a run, or of the latest setup");
        group.MapGet("/runs/{run}/report", Report).Produces<Stream>(contentType: "text/html")
            .WithSummary("The report of a day or a tariff, in either language");
    }

    private static Translations Translate(TranslationRequest request)
    {
        var words = Localizer.For(request.Lang);
        return request.Messages.Count <= MaxMessages && request.Messages.Sum(message => message.AsSpan().Count('\n') + 1) <= MaxLines
            ? new Translations([.. request.Messages.Select(message => words.TranslateMessage(message ?? ""))])
            : throw new BadInputException($"send at most {MaxMessages} messages, with {MaxLines} lines in all");
    }

    private static async Task<CurrencyView> Currency(
        Guid? run, ClaimsPrincipal user, RunRepository runs, SetupRepository setups, DocumentStore store) => new(
        run is { } id ? (await SettingsOf(await runs.GetFor(user, id), store)).Currency : (await setups.Current())?.Setup.Settings.Currency);

    /// <param name="lang">en or zh. By default, the scenario's language.</param>
    private static async Task<IResult> Report(Guid run, string? lang, RunRepository runs, CheckedDayCache days, DocumentStore store)
    {
        var found = await runs.GetOrNotFound(run);
        var settings = await SettingsOf(found, store);
        var words = Localizer.For(lang ?? settings.Language);
        if (found is not { Command.Request.Job: Job.Tariff, Outcome: RunCompleted completed })
        {
            return RunRoutes.ToResult(ReportPage.Write(await days.Schedule(run), words));
        }

        var summary = (await store.GetFiles(completed.OutputFilesId)).Single(file => file.Name == "summary.json");
        return RunRoutes.ToResult(TariffReport.Write(TariffFiles.ReadSummary(summary.Content), words, settings.Currency));
    }

    /// <summary>From the run's own input, which every kind of run has in every state.</summary>
    private static async Task<Settings> SettingsOf(Run run, DocumentStore store) =>
        (await store.Get<FileSet>(run.Command.ScenarioFilesId)).Files.FirstOrDefault(file => InputFiles.NameEquals(file.Name, "settings.json"))
            is { } json
            ? new SettingsReader(new NamedFile(json.Name, await store.Get<byte[]>(json.ContentId)), new ProblemList()).Read(new Settings())
            : new Settings();

    /// <param name="Lang">en or zh.</param>
    internal sealed record TranslationRequest(string Lang, IReadOnlyList<string> Messages);

    /// <param name="Messages">In the order of the request. What has no translation comes back as it was.</param>
    internal sealed record Translations(IReadOnlyList<string> Messages);

    /// <param name="Currency">Null if the settings name none.</param>
    internal sealed record CurrencyView(string? Currency);
}
