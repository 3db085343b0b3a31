using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Nights.Settlement;
using CwPipeline.Reporting;
using CwPipeline.Reporting.Localization;
using CwPipeline.Reporting.Statements;

namespace CwPipeline.Host.Commands;

internal sealed class StatementsCommand : StoreCommand
{
    private readonly Option<DateOnly?> from = CommonOptions.Date("--from", "The first date. By default, the open period's.");
    private readonly Option<DateOnly?> until = CommonOptions.Date("--until", "The last date. By default, the open period's.");
    private readonly Option<int?> period = new("--period") { Description = "A period's number, in place of dates.", HelpName = "N" };
    private readonly Option<string> output = CommonOptions.Out("The folder for the statements.");
    private readonly Option<string> language = new("--language") { Description = "By default, the scenario's.", HelpName = "en|zh" };

    public StatementsCommand()
        : base("statements", "Write each carrier's and facility's statement, a file for the accounts, and the outcome beside the forecast.")
    {
        Array.ForEach<Option>([from, until, period, output, language], Options.Add);
        SetStoreAction(this, Run);
    }

    private async Task<DateRange?> Dates(CommandContext context, LedgerIndex index) => context.Args.GetValue(period) is not { } number
        ? index.Between(context.Args.GetValue(from), context.Args.GetValue(until))
        : (context.Args.GetValue(from) ?? context.Args.GetValue(until)) is not null ? throw new BadInputException("give either --period or dates")
        : (await context.Get<PeriodService>().All()).Find(each => each.Number == number) is { } found ? new DateRange(found.From, found.Until)
        : null;

    private async Task<ExitCode> Run(CommandContext context)
    {
        var (args, index) = (context.Args, await context.Get<LedgerRepository>().Index());
        OutputFolder.CheckPath(args.GetRequiredValue(output));
        if (await Dates(context, index) is not { } dates
            || await context.Get<StatementBuilder>().For(index, dates) is not [_, ..] statements)
        {
            throw new BadInputException("nothing is booked on these dates; cw periods lists those that have statements");
        }

        var (files, stems) = (SettlementFiles.Of(await context.Get<LedgerQueries>().Outcomes(dates)).ToList(), new List<string>());
        files.Add(AccountsFile.Of(statements));
        foreach (var statement in statements)
        {
            var words = Localizer.For(args.GetValue(language) ?? statement.Settings.Language);

            // Two names may differ only in what a file's name leaves out.
            var clashes = stems.Count(stem => stem.Equals(statement.FileStem(), StringComparison.OrdinalIgnoreCase));
            NamedFile[] written = [new StatementPage(statement, words).Write(), await StatementWorkbook.Write(statement, words)];
            files.AddRange(written.Select(file => clashes == 0 ? file : file with { Name = $"{clashes + 1}-{file.Name}" }));
            stems.Add(statement.FileStem());
        }

        OutputFolder.Write(args.GetRequiredValue(output), files);
        PrintTable(context.Output, "KIND NAME LOADS TONNES FEES REBATES BONUSES CHARGES", statements.Select(statement => new object?[]
        {
            $"{statement.Party.Kind}".ToLowerInvariant(), statement.Party.Name is "" ? null : statement.Party.Name, statement.Total.Loads,
            $"{statement.Total.Tonnes:0.00}", $"{statement.Total.Fees:0.00}", $"{statement.Total.Rebates:0.00}",
            statement.IsCarriers ? $"{statement.Total.Bonuses:0.00}" : null, statement.IsCarriers ? $"{statement.Total.Charges:0.00}" : null,
        }));
        var cash = new CashText(Localizer.English, statements[0].Settings.Currency);
        foreach (var statement in statements.Where(each => each.FromCity != 0))
        {
            var progress = statement.Balance is { } balance ? cash.Progress(balance) : null;
            context.Output.WriteLine($"{cash.Sentence(statement.Party, statement.FromCity, statement.Balance?.DueOn)} {progress}".TrimEnd());
        }

        context.Output.WriteLine($"Wrote the statements of {dates.From:O} to {dates.Until:O}, accounts.csv, outcome.csv and missing-loads.csv " +
            $"to {args.GetRequiredValue(output)}.");
        return ExitCode.Done;
    }
}
