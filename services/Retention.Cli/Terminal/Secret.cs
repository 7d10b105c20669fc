using System.Text;
using Retention.Science;

namespace Retention.Cli.Terminal;

/// <summary>Asks for passwords. They are never options, since other users can list a command line.</summary>
internal static class Secret
{
    /// <summary>Reads without echo from a terminal, or else one line of standard input.</summary>
    public static string Ask(string prompt)
    {
        if (Console.IsInputRedirected)
            return Console.In.ReadLine()
                ?? throw new InputException($"{prompt} is expected as a line on standard input.");
        // As a signal, Ctrl-C would only ask the verb to stop, and nothing can stop a wait for a key.
        Console.TreatControlCAsInput = true;
        Console.Error.Write($"{prompt}: ");
        try
        {
            return ReadUnseen();
        }
        finally
        {
            Console.TreatControlCAsInput = false;
            Console.Error.WriteLine();
        }
    }

    /// <summary>Asks for a new password; at a terminal twice, since it cannot be seen.</summary>
    public static string Choose(string prompt)
    {
        var password = Ask(prompt);
        return Console.IsInputRedirected || Ask("The same again") == password
            ? password
            : throw new InputException("The two passwords differ.");
    }

    private static string ReadUnseen()
    {
        var typed = new StringBuilder();
        while (Console.ReadKey(intercept: true) is { Key: not ConsoleKey.Enter } key)
        {
            if (key is { Key: ConsoleKey.C, Modifiers: ConsoleModifiers.Control })
                throw new OperationCanceledException();
            if (key.Key == ConsoleKey.Backspace)
                typed.Length = Math.Max(0, typed.Length - 1);
            else if (!char.IsControl(key.KeyChar))
                typed.Append(key.KeyChar);
        }
        return typed.ToString();
    }
}
