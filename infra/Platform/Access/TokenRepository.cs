using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using CwPipeline.Domain;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Platform.Access;

/// <summary>
/// Stores access tokens and the console sessions opened with them. Only hashes of the secrets are stored; each secret
/// is 256 random bits, so the hash needs no salt.
/// </summary>
internal sealed class TokenRepository(Database database)
{
    public static readonly TimeSpan SessionLifetime = TimeSpan.FromHours(12);

    private const int MaxNameLength = 100;
    private const string Select =
        "SELECT name, roles, created_at, revoked_at, carrier FROM tokens LEFT JOIN token_carriers ON token_carriers.token_name = tokens.name ";

    private volatile bool anyIssued;

    /// <summary>
    /// Whether a token has ever been issued, which turns access control on. Revoking every token does not turn it off, so true is cached.
    /// </summary>
    public async Task<bool> AnyIssued() =>
        anyIssued || (anyIssued = await database.Read(sql => sql.Scalar<int>("SELECT COUNT(*) FROM tokens")) > 0);

    public static string NewTokenSecret() => "cw_" + NewSecret();

    public Task<List<Token>> All() => Query(Select + "ORDER BY created_at, name");

    /// <param name="carrier">Limits a dispatcher's token to that carrier's orders.</param>
    /// <param name="secret">From <see cref="NewTokenSecret"/>, for a caller that must have it even if this call fails.</param>
    /// <returns>The token's secret. It cannot be retrieved later.</returns>
    public async Task<string> Add(string name, IReadOnlyCollection<AccessRole> roles, string? carrier = null, string? secret = null)
    {
        if (name.Length is 0 or > MaxNameLength || name != name.Trim() || name.Any(char.IsControl))
        {
            throw new BadInputException($"a token's name must be 1 to {MaxNameLength} printable characters, with no space at either end");
        }

        if (carrier is not null && roles.Any(role => role != AccessRole.Dispatcher))
        {
            throw new BadInputException("only the dispatcher role can be limited to a carrier");
        }

        if (carrier is not null && (carrier.Length == 0 || carrier != carrier.Trim() || carrier.Any(char.IsControl)))
        {
            throw new BadInputException("a carrier's name must be printable characters, with no space at either end");
        }

        secret ??= NewTokenSecret();
        return await database.Write(async sql =>
        {
            if ((await sql.Query<string>("SELECT name FROM tokens")).Exists(taken => IsSameName(taken, name)) || !await sql.Execute(
                """
                INSERT INTO tokens (name, hash, roles, created_at)
                SELECT @name, @hash, @words, @Now WHERE NOT EXISTS (SELECT 1 FROM tokens WHERE name = @name)
                """,
                new { name, hash = Hash(secret), words = Token.FormatRoles(roles.Distinct().Order(), " "), sql.Now }))
            {
                throw new ConflictException($"the name '{name}' is taken. A name is never used twice, so that the audit trail stays clear");
            }

            if (carrier is not null)
            {
                await sql.Execute("INSERT INTO token_carriers (token_name, carrier) VALUES (@name, @carrier)", new { name, carrier });
            }

            return secret;
        });
    }

    /// <summary>Revokes a token and its sessions. False if no active token has that name.</summary>
    public Task<bool> Revoke(string name) => database.Write(async sql =>
    {
        // Release 0.1.0 let a SQLite store hold names that differ only in case, so an exact match comes first.
        var tokens = await sql.Query<(string Name, string Hash)>("SELECT name, hash FROM tokens");
        var exact = tokens.FindAll(token => token.Name == name);
        return (exact.Count > 0 ? exact : tokens.FindAll(token => IsSameName(token.Name, name))) is [var (_, hash)]
            && await sql.Execute("UPDATE tokens SET revoked_at = @Now WHERE hash = @hash AND revoked_at IS NULL", new { hash, sql.Now });
    });

    public async Task<Token?> FindBySecret(string secret) =>
        (await Query(Select + "WHERE hash = @hash AND revoked_at IS NULL", _ => new { hash = Hash(secret) })).SingleOrDefault();

    public async Task<Token?> FindBySession(string secret) => (await Query(
        Select + "WHERE revoked_at IS NULL AND name IN (SELECT sessions.token_name FROM sessions WHERE hash = @hash AND expires_at > @now)",
        now => new { hash = Hash(secret), now })).SingleOrDefault();

    /// <returns>A separate secret for the session, so that the browser need not keep the token.</returns>
    public Task<string> SignIn(Token token) => database.Write(async sql =>
    {
        var secret = NewSecret();
        await sql.Execute("DELETE FROM sessions WHERE expires_at <= @Now", new { sql.Now });
        await sql.Execute(
            "INSERT INTO sessions (hash, token_name, expires_at) VALUES (@hash, @Name, @end)",
            new { hash = Hash(secret), token.Name, end = sql.After(SessionLifetime) });
        return secret;
    });

    public Task SignOut(string secret) => database.Write(sql => sql.Execute("DELETE FROM sessions WHERE hash = @hash", new { hash = Hash(secret) }));

    /// <summary>Names are compared here and not in SQL, so that case and width are ignored on every engine and collation.</summary>
    private static bool IsSameName(string first, string second) =>
        string.Equals(first.Normalize(NormalizationForm.FormKC), second.Normalize(NormalizationForm.FormKC), StringComparison.OrdinalIgnoreCase);

    private static string NewSecret() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    private static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private async Task<List<Token>> Query(string query, Func<long, object>? values = null) =>
        (await database.Read(sql => sql.Query<(string Name, string Roles, long Created, long? Revoked, string? Carrier)>(
            query, values?.Invoke(sql.Now))))
            .ConvertAll(row => new Token(
                row.Name, [.. row.Roles.Split(' ').Select(role => Enum.Parse<AccessRole>(role, ignoreCase: true))],
                Sql.Time(row.Created), Sql.Time(row.Revoked))
            {
                Carrier = row.Carrier,
            });
}
