using CwPipeline.Domain;
using CwPipeline.Domain.Scenarios;
using CwPipeline.Nights.Approval;
using CwPipeline.Platform;
using CwPipeline.Platform.Audit;
using CwPipeline.Platform.Storage;

namespace CwPipeline.Nights.Settlement;

/// <summary>Records what has been paid on closed periods' statements. Payments have no table of their own: each is in the audit trail.</summary>
internal sealed class PaymentService(Database database, LedgerRepository ledger, AuditLog audit, DocumentStore store, TimeProvider clock)
{
    /// <summary>Each party's balance in each closed period, oldest first.</summary>
    public async Task<List<Balance>> Balances()
    {
        var (payments, balances) = (Payment.Standing(await database.Read(All)).ToLookup(each => (each.Period, each.Party)), new List<Balance>());
        foreach (var row in (await ledger.Index()).Closings)
        {
            var closing = await store.Get<Closing>(row.Id);
            var dueOn = closing.DueOn ?? DateOnly.FromDateTime(Sql.Time((await audit.Of(Closing.KeyFor(row.Number)))!.RecordedAt).DateTime)
                .AddDays(new Settings().PaymentDays);
            balances.AddRange(closing.Parties.Select(
                total => new Balance(row.Number, total.Party, total.FromCity(), dueOn, [.. payments[(row.Number, total.Party)]])));
        }

        return balances;
    }

    /// <param name="amount">Above 0, whoever pays. It may be a part of what is outstanding.</param>
    /// <param name="paidOn">By default, today.</param>
    /// <returns>The balance afterwards, with the new payment last.</returns>
    public async Task<Balance> Record(int period, Party party, decimal amount, DateOnly? paidOn, string? reference, string? by)
    {
        var (name, text) = (RulingText.Name(by), RulingText.Reference(reference));
        var balance = (await Balances()).Find(each => each.Period == period && each.Party == party)
            ?? throw new BadInputException($"no closed period {period} has a statement for '{party.Name}'");
        var (closing, today) = await ClosingAndToday(period);
        if (amount <= 0 || amount != decimal.Round(amount, 2))
        {
            throw new BadInputException("the amount must be above 0, and have at most two decimals");
        }

        if (paidOn > today || paidOn < closing.From)
        {
            throw new BadInputException($"the date of payment must be from {closing.From:O} to {today:O}");
        }

        return await Append(all =>
        {
            var now = balance with { Payments = Payment.Standing(all).FindAll(each => each.Period == period && each.Party == party) };
            return now.Payments.FirstOrDefault(each => each.Reference == text) is { } same
                    ? throw new ConflictException($"payment {same.Number} has that reference already")
                : amount > Math.Abs(now.Outstanding) ? throw new ConflictException($"only {Math.Abs(now.Outstanding):N2} is outstanding")
                : new Payment(all.Count + 1, period, party, Math.Sign(balance.FromCity) * amount, paidOn ?? today, text, name);
        });
    }

    /// <summary>Takes back a payment that was recorded by mistake. Both stay in the audit trail.</summary>
    /// <returns>The balance afterwards.</returns>
    public Task<Balance> Withdraw(int number, string? by, string? reason)
    {
        var (name, why) = (RulingText.Name(by), RulingText.Reason(reason));
        return Append(all => Payment.Standing(all).Find(each => each.Number == number) is { } wrong
            ? wrong with { Number = all.Count + 1, FromCity = -wrong.FromCity, Reference = why, By = name, Withdraws = number }
            : throw new ConflictException($"there is no payment {number} to withdraw"));
    }

    private async Task<(Closing Closing, DateOnly Today)> ClosingAndToday(int period)
    {
        var closing = await store.Get<Closing>((await ledger.Index()).Closings[period - 1].Id);
        return (closing, (await ledger.SettingsOf(closing.Postings[^1].PostingId)).DateAt(clock.GetUtcNow()));
    }

    /// <param name="next">Makes the payment from all those before it, in the transaction that records it.</param>
    private async Task<Balance> Append(Func<List<Payment>, Payment> next)
    {
        var added = await database.Write(async sql =>
        {
            var (payment, batch) = (next(await All(sql)), new DocumentBatch());
            await AuditLog.Append(sql, Payment.KeyFor(payment.Number), batch.Add(payment));
            await store.Insert(sql, batch);
            return payment;
        });
        return (await Balances()).Single(each => each.Period == added.Period && each.Party == added.Party);
    }

    private async Task<List<Payment>> All(Sql sql)
    {
        List<Payment> all = [];
        foreach (var id in await sql.Query<string>(
            "SELECT record_id FROM audit JOIN documents ON documents.id = audit.record_id WHERE documents.kind = 'Payment' ORDER BY audit.number"))
        {
            all.Add(await store.Get<Payment>(sql, id));
        }

        return all;
    }
}
