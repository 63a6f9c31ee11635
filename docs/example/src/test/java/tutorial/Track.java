package tutorial;

public class Track extends _Track {
    public void play() {
        setPlays(plays() + 1);
    }
}
