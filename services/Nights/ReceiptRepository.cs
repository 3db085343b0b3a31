using CwPipeline.Nights.Alerts;
using CwPipeline.Platform.Alerts;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights;

/// <summary>
/// Records which inbox files have been accepted or rejected, so that each is imported once, by one process. A receipt
/// is a file's idempotency key.
/// </summary>
internal sealed class ReceiptRepository(Database database)
{
    /// <returns>False if the receipt was already recorded.</returns>
    public static Task<bool> Record(Sql sql, string receipt, bool isAccepted) => sql.Execute(
        "INSERT INTO receipts (id, is_accepted) SELECT @receipt, @flag WHERE NOT EXISTS (SELECT 1 FROM receipts WHERE id = @receipt)",
        new { receipt, flag = isAccepted ? 1 : 0 });

    public Task Accept(string receipt) => database.Write(sql => Record(sql, receipt, isAccepted: true));

    public Task Reject(string receipt, string reason) => database.Write(async sql => await Record(sql, receipt, isAccepted: false)
        && await AlertRepository.Raise(sql, new Alert($"{AlertKinds.RejectedFeed}/{receipt[..12]}", AlertKinds.RejectedFeed, null, null, reason)));

    /// <summary>Null if the file has not been processed yet.</summary>
    public async Task<bool?> WasAccepted(string receipt) =>
        await database.Read(sql => sql.Scalar<long?>("SELECT is_accepted FROM receipts WHERE id = @receipt", new { receipt })) is { } flag
            ? flag == 1
            : null;
}
