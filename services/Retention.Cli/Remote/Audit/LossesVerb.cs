using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Audit;

namespace Retention.Cli.Remote.Audit;

internal sealed class LossesVerb : ApiVerb
{
    private readonly Option<long?> accept = new("--accept")
    {
        Description = "Accept the loss with this number. Every later verification still shows it, with your reason.",
        HelpName = "NUMBER",
    };
    private readonly Option<string> reason = Reason(required: false);

    public LossesVerb()
        : base(
            "losses",
            "List the entries that failovers and restores have lost, or accept a loss.",
            "retention audit losses --accept 12 --reason \"Failover to the standby\""
        ) => this.AddAll(accept, reason);

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var list = (call.GetValue(accept), call.GetValue(reason)) switch
        {
            (null, null) => await api.GetAsync<LossList>("audit/losses", cancellationToken),
            ({ } number, { } why) => await api.PostAsync<LossList>(
                "audit/losses/acceptance",
                new AcceptLoss(number, why),
                cancellationToken
            ),
            _ => throw new WrongCallException("--accept and --reason go together."),
        };
        return Show(call, list, PrintAll);
    }

    private static void PrintAll(LossList list)
    {
        if (list.Losses.Count == 0)
            Print.Line("No loss is recorded.");
        foreach (var loss in list.Losses)
        {
            Print.Line($"Loss {loss.Number}, noticed on {Moment.Format(loss.NoticedAt)} UTC");
            Print.Line($"  {LossView.Summarise(loss.Since, loss.StreamCount)}");
            foreach (var stream in loss.Streams)
                Print.Line($"    {stream}");
            if (loss.StreamCount > loss.Streams.Count)
                Print.Line($"    and {loss.StreamCount - loss.Streams.Count:N0} more");
            Print.Line(
                loss.Acceptance is { } accepted
                    ? $"  Accepted by {accepted.Actor} on {Moment.Format(accepted.At)} UTC: {accepted.Reason}"
                    : $"  Not accepted. If you know the cause: retention audit losses --accept {loss.Number} --reason TEXT"
            );
        }
    }
}
