using System.Buffers.Binary;
using System.Security.Cryptography;
using Retention.Science;

namespace Retention.Hosting.Backup;

/// <summary>Encrypts a backup under a passphrase, in the format that docs/inspector/audit.md gives.</summary>
/// <remarks>
/// AES-256-GCM in chunks. Each nonce holds the chunk's number and whether it is the last, so that none can be moved or
/// cut off (the STREAM construction of Hoang, Reyhanitabar, Rogaway and Vizár). A random salt gives each file its own
/// key.
/// </remarks>
public static class BackupEncryption
{
    private const int MinPassphraseLength = 12;
    private const int Pbkdf2Iterations = 600_000;
    private const int SaltBytes = 16;
    private const int KeyBytes = 32;
    private const int NonceBytes = 12;
    private const int TagBytes = 16;
    private const int ChunkBytes = 64 << 10;

    private static ReadOnlySpan<byte> Signature => "retention-encrypted/1\n"u8;

    public static bool IsEncrypted(string path)
    {
        if (!File.Exists(path))
            return false;
        using var file = File.OpenRead(path);
        var start = new byte[Signature.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Signature.SequenceEqual(start);
    }

    /// <param name="write">Writes the plain bytes, which never reach a disk.</param>
    /// <exception cref="InputException">The passphrase is too short.</exception>
    public static async Task EncryptAsync(Stream output, string passphrase, Func<Stream, Task> write)
    {
        if (passphrase.Length < MinPassphraseLength)
            throw new InputException($"A passphrase has at least {MinPassphraseLength} characters.");
        var salt = RandomNumberGenerator.GetBytes(SaltBytes);
        output.Write(Signature);
        output.Write(salt);
        using var cipher = CipherOf(passphrase, salt);
        await using var plain = new EncryptingStream(output, cipher);
        await write(plain);
        plain.WriteChunk();
    }

    /// <exception cref="InputException">The passphrase is wrong, or the file is damaged.</exception>
    public static void Decrypt(Stream input, string passphrase, Stream output)
    {
        var header = new byte[Signature.Length + SaltBytes];
        input.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        using var cipher = CipherOf(passphrase, header[Signature.Length..]);
        var chunk = new byte[ChunkBytes + TagBytes];
        var plain = new byte[ChunkBytes];
        for (long number = 0, length = ChunkBytes; length == ChunkBytes; number++)
        {
            var count = input.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false) - TagBytes;
            if (count < 0)
                throw new InputException("it is cut short.");
            try
            {
                cipher.Decrypt(
                    NonceOf(number, count),
                    chunk.AsSpan(0, count),
                    chunk.AsSpan(count, TagBytes),
                    plain.AsSpan(0, count)
                );
            }
            catch (AuthenticationTagMismatchException)
            {
                throw new InputException(
                    number == 0 ? "the passphrase is wrong, or the file is damaged." : "it is damaged or cut short."
                );
            }
            output.Write(plain, 0, count);
            length = count;
        }
    }

    // Composed, since keyboards differ in how they spell an accented letter.
    private static AesGcm CipherOf(string passphrase, byte[] salt) =>
        new(
            Rfc2898DeriveBytes.Pbkdf2(
                Accents.Compose(passphrase),
                salt,
                Pbkdf2Iterations,
                HashAlgorithmName.SHA256,
                KeyBytes
            ),
            TagBytes
        );

    // Only the last chunk is not full. It may be empty.
    private static byte[] NonceOf(long number, int length)
    {
        var nonce = new byte[NonceBytes];
        BinaryPrimitives.WriteInt64BigEndian(nonce, number);
        nonce[^1] = (byte)(length < ChunkBytes ? 1 : 0);
        return nonce;
    }

    private sealed class EncryptingStream(Stream output, AesGcm cipher) : Stream
    {
        private readonly byte[] plain = new byte[ChunkBytes];
        private readonly byte[] chunk = new byte[ChunkBytes + TagBytes];
        private int filled;
        private long number;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            for (var rest = buffer.AsSpan(offset, count); !rest.IsEmpty; )
            {
                var taken = Math.Min(rest.Length, ChunkBytes - filled);
                rest[..taken].CopyTo(plain.AsSpan(filled));
                rest = rest[taken..];
                filled += taken;
                if (filled == ChunkBytes)
                    WriteChunk();
            }
        }

        public void WriteChunk()
        {
            cipher.Encrypt(
                NonceOf(number++, filled),
                plain.AsSpan(0, filled),
                chunk.AsSpan(0, filled),
                chunk.AsSpan(filled, TagBytes)
            );
            output.Write(chunk, 0, filled + TagBytes);
            filled = 0;
        }

        public override void Flush() => output.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
