using System.Buffers.Binary;
using System.Buffers.Text;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using CwPipeline.Platform.Storage;
using Microsoft.AspNetCore.Http;

namespace CwPipeline.Platform.Access;

/// <summary>
/// Turns a <see cref="DriverLink"/> into a token and back. A token holds the date, the truck and their HMAC under a random key that is
/// kept in the store, so every process accepts it and no link has to be stored.
/// </summary>
internal sealed class DriverLinkSigner(Database database)
{
    /// <summary>The scheme of the Authorization header that carries a token.</summary>
    public const string Scheme = "Driver";

    private const string KeyMarker = "driver-link-key";

    /// <summary>128 bits cannot be guessed, and a shorter token makes a coarser QR code, which scans better.</summary>
    private const int SignatureBytes = 16;

    private volatile byte[]? key;

    /// <summary>The token that a request presents, valid or not.</summary>
    public static string? TokenOf(HttpRequest request) =>
        AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
        && header.Scheme.Equals(Scheme, StringComparison.OrdinalIgnoreCase)
            ? header.Parameter ?? ""
            : null;

    public async Task<string> Sign(DriverLink link)
    {
        byte[] payload = [.. new byte[sizeof(int)], .. Encoding.UTF8.GetBytes(link.Truck)];
        BinaryPrimitives.WriteInt32BigEndian(payload, (link.Generation << DriverLink.DateBits) | link.Date.DayNumber);
        return Base64Url.EncodeToString([.. Signature(await StoredKey() ?? await CreateKey(), payload), .. payload]);
    }

    /// <summary>Null unless this store signed the token. Whether it has expired or been revoked is for the caller to check.</summary>
    public async Task<DriverLink?> Verify(string token) => await StoredKey() is null ? null : VerifyFromMemory(token);

    /// <summary>The same for a caller that cannot wait for the store. It gives null until this process has first read the key.</summary>
    public DriverLink? VerifyFromMemory(string token) =>
        key is { } known && Base64Url.IsValid(token, out var length) && length > SignatureBytes + sizeof(int)
        && Base64Url.DecodeFromChars(token) is var bytes && bytes[SignatureBytes..] is var payload
        && CryptographicOperations.FixedTimeEquals(bytes.AsSpan(0, SignatureBytes), Signature(known, payload))
            ? Read(payload)
            : null;

    private static DriverLink Read(byte[] payload)
    {
        var (generation, day) = Math.DivRem(BinaryPrimitives.ReadInt32BigEndian(payload), 1 << DriverLink.DateBits);
        return new DriverLink(DateOnly.FromDayNumber(day), Encoding.UTF8.GetString(payload.AsSpan(sizeof(int))), generation);
    }

    private static byte[] Signature(byte[] key, byte[] payload) => HMACSHA256.HashData(key, payload)[..SignatureBytes];

    private async Task<byte[]?> StoredKey() =>
        key ?? (await database.Read(sql => Markers.Find(sql, KeyMarker)) is { } stored ? key = Convert.FromHexString(stored) : null);

    /// <summary>Looks again inside the transaction, so that of two processes only one makes the key.</summary>
    private async Task<byte[]> CreateKey() => key = Convert.FromHexString(await database.Write(async sql =>
    {
        var stored = await Markers.Find(sql, KeyMarker) ?? RandomNumberGenerator.GetHexString(64);
        await Markers.Set(sql, KeyMarker, stored);
        return stored;
    }));
}
