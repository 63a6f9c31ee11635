package pens;

public class Pen extends _Pen {}
