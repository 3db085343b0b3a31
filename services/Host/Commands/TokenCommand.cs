using System.CommandLine;
using CwPipeline.Domain;
using CwPipeline.Platform.Access;

namespace CwPipeline.Host.Commands;

internal sealed class TokenCommand : StoreCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "The person or system. It goes into the audit trail." };
    private readonly Option<string[]> roles = new Option<string[]>("--role")
    {
        Description = "What it may do. Repeat it for several.",
        Required = true
    }
        .AcceptOnlyFromAmong(Token.Words(Enum.GetValues<AccessRole>(), " ").Split(' '));

    public TokenCommand()
        : base("token", "Say who may use the console and the API.")
    {
        OnStore(this, List);
        Add(OnStore(new Command("list", "List the tokens."), List));
        Add(OnStore(new Command("add", "Make a token, and print it once. From the first one on, every caller needs one.") { name, roles }, Make,
            mayCreate: true));
        Add(OnStore(new Command("revoke", "End a token, and its sessions, at once.") { name }, Revoke));
    }

    private static async Task<ExitCode> List(Call call) => Table(call.Output, "NAME ROLES CREATED REVOKED", (await call.Get<TokenRepository>().All())
        .Select(token => new object?[] { token.Name, Token.Words(token.Roles, ","), Time(token.CreatedAt), Time(token.RevokedAt) }));

    private async Task<ExitCode> Make(Call call)
    {
        var given = Array.ConvertAll(call.Line.GetRequiredValue(roles), role => Enum.Parse<AccessRole>(role, ignoreCase: true));
        call.Output.WriteLine(await call.Get<TokenRepository>().Add(call.Line.GetRequiredValue(name), given));
        call.Line.InvocationConfiguration.Error.WriteLine("Hand it on now: only its hash is stored.");
        return ExitCode.Done;
    }

    private async Task<ExitCode> Revoke(Call call) => await call.Get<TokenRepository>().Revoke(call.Line.GetRequiredValue(name))
        ? ExitCode.Done
        : throw new BadInputException($"there is no token '{call.Line.GetValue(name)}' in use; cw token lists them");
}
