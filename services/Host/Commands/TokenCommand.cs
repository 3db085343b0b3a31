using System.CommandLine;
using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Domain;
using CwPipeline.Nights.Setups;
using CwPipeline.Platform.Access;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Host.Commands;

internal sealed class TokenCommand : StoreCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "The person or system. It goes into the audit trail." };
    private readonly Option<string[]> roles = new Option<string[]>("--role")
    {
        Description = "What it may do. Repeat it for several.",
        Required = true
    }
        .AcceptOnlyFromAmong(Token.FormatRoles(Enum.GetValues<AccessRole>(), " ").Split(' '));

    private readonly Option<string> carrier = new("--carrier")
    {
        Description = "Limit a dispatcher's token to this carrier's orders.",
        HelpName = "NAME",
    };

    public TokenCommand()
        : base("token", "Say who may use the console and the API.")
    {
        SetStoreAction(this, List);
        Add(SetStoreAction(new Command("list", "List the tokens."), List));
        Add(SetStoreAction(
            new Command("add", "Make a token, and print it once. From the first one on, every caller needs one.") { name, roles, carrier },
            Issue,
            mayCreate: true));
        Add(SetStoreAction(new Command("revoke", "End a token, and its sessions, at once.") { name }, Revoke));
    }

    private static async Task<ExitCode> List(CommandContext context) => PrintTable(
        context.Output,
        "NAME ROLES CREATED REVOKED CARRIER",
        (await context.Get<TokenRepository>().All()).Select(token => new object?[]
        {
            token.Name, Token.FormatRoles(token.Roles, ","), Time(token.CreatedAt), Time(token.RevokedAt), token.Carrier,
        }));

    /// <summary>The carrier as the latest setup spells it. Without a setup, there is nothing to check it against.</summary>
    private static async Task<string> KnownCarrier(string given, SetupRepository setups)
    {
        if (await setups.CurrentCity() is not { } city)
        {
            return given;
        }

        var known = new NameIndex(city.Fleets.Select(fleet => fleet.Carrier).OfType<string>());
        return known.Find(given) ?? throw new BadInputException(
            $"the setup has no carrier {InputText.Quote(given)}; " +
            (known.All.Count == 0 ? "none of its fleets names one" : $"its carriers are {string.Join(", ", known.All)}"));
    }

    private async Task<ExitCode> Issue(CommandContext context)
    {
        var parsedRoles = Array.ConvertAll(context.Args.GetRequiredValue(roles), role => Enum.Parse<AccessRole>(role, ignoreCase: true));
        var limit = context.Args.GetValue(carrier) is { } given ? await KnownCarrier(given, context.Get<SetupRepository>()) : null;
        var secret = TokenRepository.NewTokenSecret();
        try
        {
            await context.Get<TokenRepository>().Add(context.Args.GetRequiredValue(name), parsedRoles, limit, secret);
        }
        catch (StoreOutageException outage) when (outage.IsInDoubt)
        {
            context.Output.WriteLine(secret);
            throw new UnavailableException($"{outage.Message}\nthe token may have been stored: if cw token lists its name, it is the one above");
        }

        context.Output.WriteLine(secret);
        context.Args.InvocationConfiguration.Error.WriteLine("Hand it on now: only its hash is stored.");
        return ExitCode.Done;
    }

    private async Task<ExitCode> Revoke(CommandContext context) => await context.Get<TokenRepository>().Revoke(context.Args.GetRequiredValue(name))
        ? ExitCode.Done
        : throw new BadInputException($"there is no token '{context.Args.GetValue(name)}' in use; cw token lists them");
}
