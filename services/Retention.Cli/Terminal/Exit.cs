using System.CommandLine;
using Retention.Science;

namespace Retention.Cli.Terminal;

/// <summary>Options that parse, but make no sense together.</summary>
internal sealed class WrongCallException(string message) : Exception(message);

/// <summary>Turns every way in which a call can end into its exit code and message.</summary>
internal static class Exit
{
    public const int Success = 0;
    public const int Refused = 1;
    public const int WrongCall = 2;
    private const int Interrupted = 130;

    // Long enough for a server to finish the work in hand and stop its database.
    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(60);

    public static async Task<int> RunAsync(ParseResult call)
    {
        var isEmpty = call.Tokens.Count == 0;
        try
        {
            if (!isEmpty && UsageErrors.In(call) is { } slip)
                throw new WrongCallException(slip);
            var code = await call.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = ShutdownPatience }
            );
            return isEmpty ? WrongCall : code;
        }
        catch (WrongCallException wrong)
        {
            Print.Error($"{wrong.Message}\nAdd --help to see the options and an example.");
            return WrongCall;
        }
        catch (Exception refusal) when (refusal is InputException or IOException or UnauthorizedAccessException)
        {
            Print.Error(refusal.Message);
            return Refused;
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
    }
}
