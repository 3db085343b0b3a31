using CwPipeline.Nights.Settlement;
using CwPipeline.Reporting.Localization;

namespace CwPipeline.Reporting.Statements;

/// <summary>Says who pays whom, how much and by when.</summary>
internal sealed class CashText(Localizer words, string? currency)
{
    public string Money(decimal amount) => $"{amount:N2} {currency}".TrimEnd();

    public string Name(Party? party) =>
        party is null ? words.Translate("The city") : party.Name is "" ? words.Translate("The carrier") : party.Name;

    /// <summary>What passes between the city and one party.</summary>
    /// <param name="dueOn">Null until the period is closed.</param>
    public string Sentence(Party party, decimal fromCity, DateOnly? dueOn)
    {
        var (name, money, due) = (Name(party), Money(Math.Abs(fromCity)), $"{dueOn:O}");
        var payee = party.Name is "" ? words.Translate("the carrier") : name;
        return (fromCity, dueOn) switch
        {
            (0, _) => words.Translate("Nothing is owed between the city and {0}.", payee),
            ( > 0, null) => words.Translate("The city owes {0} {1}.", payee, money),
            ( > 0, _) => words.Translate("The city pays {0} {1} by {2}.", payee, money, due),
            (_, null) => words.Translate("{0} owes the city {1}.", name, money),
            _ => words.Translate("{0} pays the city {1} by {2}.", name, money, due),
        };
    }

    /// <summary>Null if nothing was ever owed.</summary>
    public string? Progress(Balance balance) => balance.FromCity == 0 ? null
        : balance.Outstanding == 0 ? words.Translate("Paid in full.")
        : words.Translate("Outstanding: {0}.", Money(Math.Abs(balance.Outstanding)));
}
